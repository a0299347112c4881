"""The paper's figures, as printed."""

from typing import NamedTuple


class Haulage(NamedTuple):
    """A row of Table 3. Money is in CNY, and `cost` leaves out labour."""

    km: float
    trucks: float
    energy_cost: float
    carbon_cost: float
    cost: float


class Claim(NamedTuple):
    """The shares by which the hybrid is said to beat a rival."""

    faster: float
    better: float


ZDT = ("zdt1", "zdt2", "zdt3", "zdt4", "zdt6")
TABLE_1 = {
    "gamma": {
        "NSGA-II": (0.0058, 0.0046, 0.0063, 0.8775, 0.0032),
        "hybrid": (0.0056, 0.0042, 0.0065, 2.9830, 0.0031),
    },
    "Delta": {
        "NSGA-II": (0.4420, 0.6547, 0.6490, 0.5567, 0.7585),
        "hybrid": (0.3985, 0.5097, 0.6259, 0.4118, 0.6478),
    },
}

TABLE_3 = {
    "as operated": Haulage(411.9, 40, 889.704, 288.33, 1178.034),  # from the text above the table
    "NSGA-II": Haulage(379.629, 38, 819.998, 265.740, 1085.738),
    "GWO": Haulage(347.222, 34, 749.996, 243.055, 993.051),
    "hybrid": Haulage(314.814, 30, 679.998, 220.369, 900.367),
}

# Each is of the hybrid's plan: the CNY of energy, the grams of CO2, and the CNY in all.
TABLE_4 = {
    "diesel": (1227.78, 44609.144, 1548.049),
    "electric": (679.998, 30694.365, 900.367),
}

CLAIMS = {"NSGA-II": Claim(faster=0.487, better=0.171), "GWO": Claim(faster=0.271, better=0.093)}
