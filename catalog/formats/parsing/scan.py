"""The one loop that touches every byte of a text file."""

from boundbook.solvers.arrays import Ints
from boundbook.solvers.kernels.jit import hot

NOT_A_NUMBER = -1
_NEWLINE, _SPACE, _TAB, _ZERO = 10, 32, 9, 48
_MAX_DIGITS = 18


@hot
def split_words(text: bytes, start: Ints, end: Ints, value: Ints, first_word: Ints) -> int:
    """Find each word's extent and its value if it is all digits, and each line's first word."""
    words = lines = position = 0
    first_word[0] = 0
    while position < len(text):
        byte = text[position]
        if byte == _NEWLINE:
            lines += 1
            first_word[lines] = words
        if byte == _SPACE or _TAB <= byte <= _TAB + 4:
            position += 1
            continue
        start[words] = position
        number, all_digits = 0, True
        while byte != _SPACE and not _TAB <= byte <= _TAB + 4:
            all_digits &= _ZERO <= byte <= _ZERO + 9
            number = 10 * number + (byte - _ZERO)
            position += 1
            byte = text[position]
        end[words] = position
        fits = position - start[words] <= _MAX_DIGITS
        value[words] = number if all_digits and fits else NOT_A_NUMBER
        words += 1
    return words
