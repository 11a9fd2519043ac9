"""The algorithms for a regional formula."""

from __future__ import annotations

from qgis.core import QgsProcessingParameterDefinition as Parameter

from .algorithm import Algorithm, Figure, Layer
from .parameters import Given, advanced, amount, choice, folder, noted, text


class Fit(Algorithm):
    command = "fit"
    title = "Fit a regional formula"
    help_text = "Fits a formula for the time of concentration, by length, slope and runoff, to the basins of a region."
    layers = (Layer("FITTED_BASINS", "Fitted basins", "fitted_basins.csv"),)
    figures = (
        Figure("BASINS", "Basins used", "basins"),
        Figure("ERROR_PCT", "Error on a basin that is left out (%)", "leave_one_out_error_pct"),
    )

    def inputs(self) -> list[Parameter]:
        return [folder("BATCH", "Results folder of “Response times of many basins”")]

    def options(self) -> list[Parameter]:
        return [
            text("EXCLUDE", "Ids of basins to leave out, such as 3,12"),
            *advanced(choice("METHOD", "Times to fit (default recommended)", "segments cells recommended")),
        ]

    def input_arguments(self, given: Given) -> list[str]:
        extra = given.text("EXTRA")
        is_chosen = given.flags([self.parameterDefinition("METHOD")]) or "--method" in extra or "--regress" in extra
        method = [] if is_chosen else ["--method=recommended"]
        return [*method, "--", given.text("BATCH")]


class Predict(Algorithm):
    command = "predict"
    title = "Apply a regional formula"
    help_text = "The time of concentration of a basin by a regional formula. Give its results, or its length and slope."
    has_folder = has_report = False
    figures = (
        Figure("TC_H", "Time of concentration (h)", "times.0.tc_h"),
        Figure("T0_H", "The same at 1 mm/h (h)", "t0_h"),
        Figure("BETA", "Exponent beta of the runoff", "beta"),
    )

    def inputs(self) -> list[Parameter]:
        return [folder("FORMULA", "Results folder of a fit (empty: the published formula)", optional=True)]

    def options(self) -> list[Parameter]:
        intensity = amount("INTENSITY", "Runoff intensity", "mm/h")
        intensity.setDefaultValue(10)
        intensity.setFlags(intensity.flags() & ~Parameter.Flag.FlagOptional)
        return [
            folder("BASIN", "Results folder of “Isochrones and time of concentration”", optional=True),
            noted(amount("LENGTH", "Or the longest flow path", "km"), flag="set", prefix="length="),
            noted(amount("SLOPE", "And the slope of the main stream", "%"), flag="set", prefix="slope="),
            intensity,
        ]

    def input_arguments(self, given: Given) -> list[str]:
        return ["--", given.text("FORMULA") or "published"]
