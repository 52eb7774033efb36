"""Made-up pieces of hand-lettered drawings, on which the label spotter and the label reader learn."""
