"""The three networks: RapidOCR's detector and Chinese reader, which its wheel ships, and our recogniser."""

from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from onnxruntime import InferenceSession, SessionOptions

Array = NDArray[np.float32]
RECOGNISER = Path(__file__).with_name("recogniser.onnx")


class Models(NamedTuple):
    detector: InferenceSession
    chinese: InferenceSession
    recogniser: InferenceSession


@cache
def load_models(threads: int) -> Models:
    # We run RapidOCR's files ourselves: its own code shrinks pages, turns crops over and may go online.
    package = find_spec("rapidocr")
    if package is None or package.origin is None:
        raise ModuleNotFoundError(name="rapidocr")
    shipped = Path(package.origin).with_name("models")
    options = SessionOptions()
    options.intra_op_num_threads = threads
    options.enable_cpu_mem_arena = False  # it would keep the largest page's memory
    paths = shipped / "PP-OCRv6_det_small.onnx", shipped / "PP-OCRv6_rec_small.onnx", RECOGNISER
    return Models(*(InferenceSession(path, options, providers=["CPUExecutionProvider"]) for path in paths))


def run_shipped(model: InferenceSession, ink: Array) -> Array:
    """RapidOCR's networks take three colours, from -1 for black to 1 for white."""
    (output,) = model.run(None, {"x": np.repeat((1 - 2 * ink)[None, None], 3, axis=1)})
    return np.asarray(output).squeeze(0)
