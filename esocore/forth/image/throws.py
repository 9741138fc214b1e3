"""The throw codes that a host raises or explains. `system/01-target.fth` names them all."""

import errno
from enum import IntEnum

#: The failures of files count down from here, by Linux's error numbers.
FIRST_IOR = -512
#: Those numbers, by the host's own. A browser's are all different.
_LINUX_NUMBERS = {
    errno.EPERM: 1,
    errno.ENOENT: 2,
    errno.EIO: 5,
    errno.EBADF: 9,
    errno.EACCES: 13,
    errno.EEXIST: 17,
    errno.EXDEV: 18,
    errno.ENOTDIR: 20,
    errno.EISDIR: 21,
    errno.EINVAL: 22,
    errno.EFBIG: 27,
    errno.ENOSPC: 28,
    errno.ENAMETOOLONG: 36,
    errno.ENOTEMPTY: 39,
    errno.ENOTSUP: 95,
}


def ior_of(number: int) -> int:
    """The ior for one of the host's error numbers."""
    return FIRST_IOR - _LINUX_NUMBERS.get(number, number)


def errno_of(ior: int) -> int:
    return next((number for number in _LINUX_NUMBERS if ior_of(number) == ior), FIRST_IOR - ior)


class Throw(Exception):
    """A primitive throws this number."""


class Code(IntEnum):
    """The standard's codes lie above -256, and the system's own below."""

    ABORTED = -1
    ABORT_MESSAGE = -2
    STACK_OVERFLOW = -3
    STACK_UNDERFLOW = -4
    RETURN_OVERFLOW = -5
    RETURN_UNDERFLOW = -6
    DICTIONARY_FULL = -8
    BAD_ADDRESS = -9
    ZERO_DIVISOR = -10
    OUT_OF_RANGE = -11
    UNDEFINED_WORD = -13
    NOT_COMPILING = -14
    UNSUPPORTED = -21
    UNBALANCED_CONTROL = -22
    BAD_NUMBER = -24
    RETURN_IMBALANCE = -25
    NO_SUCH_FILE = -38
    UNFINISHED = -39
    FLOAT_OVERFLOW = -44
    FLOAT_UNDERFLOW = -45
    ALLOCATE_FAILED = -59
    NESTED_TOO_DEEPLY = -257
    DEFER_NOT_SET = -258
    LOCALS_IN_CONTROL = -259
    FAILED_TEST = -265
    BROKEN_TEST = -266
    END_OF_INPUT = -267
    LOCALS_IN_THE_WAY = -268
