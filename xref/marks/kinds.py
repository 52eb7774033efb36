"""Every kind of mark. Where two could start at one place, the first is taken."""

from ..errors import require_choice
from ..options import Options
from .bearing_seat.kind import BEARING_SEAT
from .finish.kind import FINISH
from .fit.kind import FIT
from .form.kind import FORM
from .free_size.kind import FREE_SIZE
from .gear.kind import GEAR
from .general.kind import GENERAL
from .inch_thread.kind import INCH_THREAD
from .key.kind import KEY
from .power_thread.kind import POWER_THREAD
from .protocol import AnyKind
from .spline.kind import SPLINE
from .taper.kind import TAPER
from .thread.kind import THREAD
from .untabled.kind import UNTABLED

KINDS: tuple[AnyKind, ...] = (
    GENERAL,
    FREE_SIZE,
    FORM,
    GEAR,
    KEY,
    SPLINE,
    TAPER,
    POWER_THREAD,
    INCH_THREAD,
    UNTABLED,
    THREAD,
    BEARING_SEAT,
    FINISH,
    FIT,
)
KIND_OPTIONS = {option.name: option for kind in KINDS for option in kind.options}


def with_choices(options: Options, **choices: str | None) -> Options:
    """Options with those that belong to single kinds, such as `finish`."""
    for name, value in choices.items():
        if name not in KIND_OPTIONS:
            raise TypeError(f"unexpected keyword argument {name!r}")
        if value is not None:
            require_choice(name, value, KIND_OPTIONS[name].choices)
    return options._replace(choices=tuple((name, value) for name, value in choices.items() if value is not None))
