"""A fit's points, with their uncertainties from columns, keys or matrices."""

import numpy as np

from metro.core.arrays import Array
from metro.core.errors import refuse
from metro.core.limits import Limit
from metro.methods.fit.curves import Data
from metro.methods.fit.study import INHOMOGENEITY, U_X, U_Y, FitStudy, X, Y
from metro.reading.error_columns import absolute_errors
from metro.reading.matrices import read_matrix
from metro.reading.studies import StudyFile
from metro.reading.tables import DataTable, read_table

MOST_CORRELATED = 2000


def stated_uncertainty(
    table: DataTable, role: str, of: str, key: Limit | None, unit: str, file: StudyFile
) -> Array | None:
    """From the table's column, or from the study's key of the same name, where % is a share of the column `of`."""
    if role in table.numbers and key is None:
        return absolute_errors(table, role, of, unit)
    with file.blame(role):
        if role in table.numbers:
            raise refuse(
                "the table has this column too. Keep one of the two.", "такой столбец есть и в таблице. Оставьте одно."
            )
        if key is None:
            return None
        values = table.numbers[of]
        scale = np.abs(values) if key.form == "relative" else float(np.ptp(values)) if key.form == "reduced" else 1.0
        return key.stated(table.numbers["x"]) * scale


def read_points(study: FitStudy, file: StudyFile) -> tuple[Data, dict[str, DataTable]]:
    table = read_table(study.data.with_defaults(study), [X, Y, U_X, U_Y, INHOMOGENEITY], file.folder)
    x, y, tables = table.numbers["x"], table.numbers["y"], {"data": table}
    spread = stated_uncertainty(table, "inhomogeneity", "x", study.inhomogeneity, study.units.x, file)
    u, matrices = {}, {}
    for axis in "xy":
        u[axis] = stated_uncertainty(
            table, f"u_{axis}", axis, getattr(study, f"u_{axis}"), getattr(study.units, axis), file
        )
        if (spec := getattr(study.covariance, axis)) is None:
            continue
        with file.blame("covariance", axis):
            if x.size > MOST_CORRELATED:
                raise refuse(
                    "a matrix may cover up to {most} points.",
                    "матрица допустима не более чем для {most} точек.",
                    most=MOST_CORRELATED,
                )
        key = f"covariance.{axis}"
        tables[key] = read_matrix(spec, x.size, file.folder, key)
        matrices[axis] = _covariance(tables[key], u[axis])
        u[axis] = np.sqrt(matrices[axis].diagonal())
    if spread is not None and "x" in matrices:
        matrices["x"] = matrices["x"] + np.diag(spread**2)
    return Data(table, np.arange(x.size), x, y, u["x"], u["y"], spread, matrices.get("x"), matrices.get("y")), tables


def _covariance(table: DataTable, stated: Array | None) -> Array:
    matrix = table.numbers["matrix"]
    sd = np.sqrt(np.abs(matrix.diagonal()))
    scaled = matrix / np.outer(*[np.where(sd > 0, sd, sd.max() or 1)] * 2)
    if (uneven := np.abs(scaled - scaled.T) > 1e-6).any():
        raise table.error(
            int(uneven.argmax()),
            "a covariance matrix is symmetric, but this cell differs from its mirror image.",
            "ковариационная матрица симметрична, а эта ячейка отличается от симметричной ей.",
        )
    # One error shared by all the points gives zero eigenvalues. That is sound if the other variable has errors too.
    if np.linalg.eigvalsh(scaled)[0] < -1e-9 * len(matrix):
        raise table.error(
            None,
            "the covariance matrix is not positive definite: some combination of the points has a negative variance.",
            "ковариационная матрица не является положительно определённой: у комбинации точек отрицательная дисперсия.",
        )
    if stated is not None and (differs := np.abs(stated - sd) > 0.01 * sd).any():
        raise table.error(
            int(differs.argmax()) * (len(matrix) + 1),
            "this variance is not the square of the point’s stated uncertainty. Give the matrix alone, "
            "and of covariances, not correlations.",
            "эта дисперсия не равна квадрату указанной неопределённости точки. Оставьте только матрицу, "
            "причём ковариаций, а не корреляций.",
        )
    return (matrix + matrix.T) / 2
