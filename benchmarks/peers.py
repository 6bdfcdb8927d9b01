"""Other Python solvers, on right-hand sides written out independently of the declarations."""

from collections.abc import Callable, Mapping

import numpy as np
from fodeint import fodeint
from pycaputo.controller import make_graded_controller
from pycaputo.derivatives import CaputoDerivative
from pycaputo.events import StepCompleted
from pycaputo.fode.caputo import ExplicitTrapezoidal
from pycaputo.stepping import evolve

Rates = Callable[[float, np.ndarray], np.ndarray]
GRADING = 1.5


def ahman_rates(parameters: Mapping[str, float]) -> Rates:
    (_, births, hatching, vaccination, waning, theta_h, theta_m, recovery, loss, *rest) = (
        parameters.values()
    )
    mu_h, mu_m, delta_h, delta_m, omega, rho_1, rho_2, eta_1, eta_2 = rest

    def rates(_: float, y: np.ndarray) -> np.ndarray:
        h_s, h_v, h_e, h_i, h_r, m_s, m_e, m_i = values = y.tolist()
        total = sum(values)
        new_human = (rho_1 * h_i + rho_2 * omega * m_i) * h_s / total
        new_mosquito = (eta_1 * omega * h_i + eta_2 * m_i) * m_s / total
        return np.array(
            [
                births - new_human - (vaccination + mu_h) * h_s + waning * h_v + loss * h_r,
                vaccination * h_s - (waning + mu_h) * h_v,
                new_human - (theta_h + mu_h) * h_e,
                theta_h * h_e - (recovery + delta_h + mu_h) * h_i,
                recovery * h_i - (loss + mu_h) * h_r,
                hatching - new_mosquito - mu_m * m_s,
                new_mosquito - (theta_m + mu_m) * m_e,
                theta_m * m_e - (delta_m + mu_m) * m_i,
            ]
        )

    return rates


def sk_rates_at_order_one(parameters: Mapping[str, float]) -> Rates:
    """The five states and the cumulative cases, with C = 1 and no control."""
    names = ("b", "beta_vh", "beta_hv", "delta", "mu_v", "mu_h", "N_h")
    b, beta_vh, beta_hv, delta, mu_v, mu_h, people = (parameters[name] for name in names)

    def rates(_: float, y: np.ndarray) -> np.ndarray:
        s_h, i_h, r_h, s_v, i_v, _cases = y.tolist()
        new_human, new_mosquito = b * beta_vh * s_h * i_v / people, b * beta_hv * s_v * i_h / people
        return np.array(
            [
                mu_h * (people - s_h) - new_human,
                new_human - (1 + mu_h) * i_h,
                i_h - mu_h * r_h,
                delta * people - new_mosquito - mu_v * s_v,
                new_mosquito - mu_v * i_v,
                new_human,
            ]
        )

    return rates


def pycaputo_trapezoid(
    rates: Rates, order: float | list[float], start: np.ndarray, until: float, steps: int
) -> tuple[np.ndarray, np.ndarray]:
    """Times and values of the explicit trapezoid rule on a graded mesh."""
    derivatives = tuple(CaputoDerivative(float(x)) for x in np.broadcast_to(order, start.shape))
    control = make_graded_controller(0.0, until, nsteps=steps, r=GRADING)
    method = ExplicitTrapezoidal(ds=derivatives, control=control, source=rates, y0=(start,))
    events = evolve(method, dtinit=control.timesteps[0])
    done = [event for event in events if isinstance(event, StepCompleted)]
    return np.array([event.t for event in done]), np.array([event.y for event in done])


def fodeint_extrapolated(
    rates: Rates, order: float, start: np.ndarray, until: float, steps: int
) -> tuple[np.ndarray, np.ndarray]:
    """Fractional Euler at three steps, with the errors in h and h^(1 + order) extrapolated away."""
    coarse, middle, fine = (
        fodeint(order, lambda y, t: rates(t, y), start, np.linspace(0, until, k * steps + 1))[::k]
        for k in (1, 2, 4)
    )
    once, finer, ratio = 2 * middle - coarse, 2 * fine - middle, 2 ** (1 + order)
    return np.linspace(0, until, steps + 1), (ratio * finer - once) / (ratio - 1)
