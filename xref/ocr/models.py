"""The networks: RapidOCR's detector and Chinese reader, which its wheel ships, and our own three."""

from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from onnxruntime import InferenceSession

Array = NDArray[np.float32]
OURS = [Path(__file__).with_name(f"{name}.onnx") for name in ("recogniser", "label_spotter", "label_reader")]


class Models(NamedTuple):
    detector: "InferenceSession"
    chinese: "InferenceSession"
    recogniser: "InferenceSession"
    spotter: "InferenceSession"
    label_reader: "InferenceSession"


@cache
def load_models(threads: int) -> Models:
    from onnxruntime import InferenceSession, SessionOptions, disable_telemetry_events

    disable_telemetry_events()  # in case it had loaded before this package
    # We run RapidOCR's files ourselves: its own code shrinks pages, turns crops over and may go online.
    package = find_spec("rapidocr")
    if package is None or package.origin is None:
        raise ModuleNotFoundError(name="rapidocr")
    shipped = Path(package.origin).with_name("models")
    options = SessionOptions()
    options.intra_op_num_threads = threads
    options.enable_cpu_mem_arena = False  # it would keep the largest page's memory
    options.add_session_config_entry("session.intra_op.allow_spinning", "0")  # idle threads would slow the rest
    paths = shipped / "PP-OCRv6_det_small.onnx", shipped / "PP-OCRv6_rec_small.onnx", *OURS
    return Models(*(InferenceSession(path, options, providers=["CPUExecutionProvider"]) for path in paths))


def run_shipped(model: "InferenceSession", ink: Array) -> Array:
    """RapidOCR's networks take three colours, from -1 for black to 1 for white."""
    (output,) = model.run(None, {"x": np.repeat((1 - 2 * ink)[None, None], 3, axis=1)})
    return np.asarray(output).squeeze(0)
