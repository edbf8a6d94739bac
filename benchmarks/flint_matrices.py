"""FLINT's matrices of integer polynomials, which python-flint ships but does not wrap."""

import ctypes
from pathlib import Path

import flint

_PLACES = ("../python_flint.libs/libflint*", ".dylibs/libflint*")
_LIBRARY = ctypes.CDLL(str(next(path for place in _PLACES for path in Path(flint.__file__).parent.glob(place))))
_LIBRARY.fmpz_poly_mat_entry.restype = ctypes.c_void_p
_LIBRARY.fmpz_poly_get_str.restype = ctypes.c_char_p


def _new(kind, *sizes):
    struct = ctypes.create_string_buffer(64)  # more than either kind needs
    getattr(_LIBRARY, f"{kind}_init")(struct, *map(ctypes.c_long, sizes))
    return struct


def _entries(matrix, size):
    places = [(ctypes.c_long(i), ctypes.c_long(j)) for i in range(size) for j in range(size)]
    return [ctypes.c_void_p(_LIBRARY.fmpz_poly_mat_entry(matrix, *place)) for place in places]


def coefficients(polynomial):
    return [int(word) for word in _LIBRARY.fmpz_poly_get_str(polynomial).split()[1:]]


class PolynomialMatrix:
    """A square matrix from each entry's small integer coefficients, row by row."""

    def __init__(self, size, entries):
        self.size, self.struct = size, _new("fmpz_poly_mat", size, size)
        for entry, coeffs in zip(_entries(self.struct, size), entries):
            for k, c in enumerate(coeffs):
                _LIBRARY.fmpz_poly_set_coeff_si(entry, ctypes.c_long(k), ctypes.c_long(int(c)))

    def det(self):
        det = _new("fmpz_poly")
        _LIBRARY.fmpz_poly_mat_det(det, self.struct)
        return det

    def inverse(self):
        """A denominator, which is det or its negative, and the entries above it."""
        below, self.above = _new("fmpz_poly"), _new("fmpz_poly_mat", self.size, self.size)
        _LIBRARY.fmpz_poly_mat_inv(self.above, below, self.struct)
        return below, _entries(self.above, self.size)
