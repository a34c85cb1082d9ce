"""The cases beyond the paper fail, at the right check, under a scheme that is not theirs."""

import pytest


@pytest.mark.parametrize(
    "case, flag, check",
    [
        ("manufactured-advection", "--limiter=tvb", "order"),
        # The order is the same; only the constant tells the flux from Godunov's.
        ("manufactured-burgers", "--flux=lax-friedrichs", "error-constant-periodic"),
        ("inflow-order", "--inflow=stage-times", "order-is-kept"),
        ("time-order", "--stepper=ssprk3", "order"),
        # Bounded, but with too little dissipation to select the entropy solution.
        ("buckley-leverett", "--limiter=zhang-shu", "converges-to-the-entropy-solution"),
        ("cubic-flux", "--limiter=zhang-shu", "converges-to-the-entropy-solution"),
        ("jiang-shu", "--cut-limiting=modified", "cuts-cost-no-accuracy"),
        ("shock-meets-fan", "--cut-limiting=standard", "no-oscillation"),
        ("long-time-advection", "--stepper=rk4", "fourier-analysis"),
    ],
)
def test_another_scheme_trips_the_case(cutdg_json, case, flag, check):
    checks = cutdg_json("verify", case, flag, status=1)["cases"][0]["checks"]
    failed = [one for one in checks if one["status"] == "fail" and one["name"] == check]
    assert failed and isinstance(failed[0]["measured"], float)
