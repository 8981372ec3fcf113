"""The baseline for the slider: the same six plots as HoloViews DynamicMaps, on one Panel slider."""

import click
import holoviews as hv
import numpy as np
import panel as pn

import seismo
from seismo.examples import THREE_LAYERS

FREQUENCY = np.geomspace(2, 100, 100)
DEPTH = np.linspace(0, 15, 80)
CYCLE = np.linspace(0, 2 * np.pi, 49)


def _lines(vs: float, plot: int) -> hv.Overlay:
    profile = THREE_LAYERS.replace(vs=[vs, *THREE_LAYERS.vs[1:]])
    shape = seismo.mode_shape(profile, 20.0, DEPTH) if plot in (3, 5) else None
    curves = (
        lambda: [(np.repeat(profile.vs, 2), np.repeat(np.append(profile.top, 15), 2)[1:-1])],
        lambda: [
            (FREQUENCY, c)
            for c in (
                *seismo.dispersion(profile, FREQUENCY, modes=3).velocity,
                seismo.pseudo_velocity(profile, FREQUENCY),
            )
        ],
        lambda: [(FREQUENCY, ratio) for ratio in seismo.ellipticity(profile, FREQUENCY, 3).ratio],
        lambda: [(shape.horizontal[0], DEPTH), (shape.vertical[0], DEPTH)],
        lambda: [
            (FREQUENCY, abs(getattr(seismo.transfer_function(profile, FREQUENCY), name)))
            for name in ("outcrop", "within")
        ],
        lambda: [(shape.horizontal[0, 0] * np.sin(CYCLE), shape.vertical[0, 0] * np.cos(CYCLE))],
    )[plot]()
    return hv.Overlay([hv.Curve(curve, f"x{plot}", f"y{plot}").opts(width=350, height=320) for curve in curves])


def _page() -> pn.Column:
    slider = pn.widgets.FloatSlider(start=40, end=800, step=1, value=180)
    maps = [hv.DynamicMap(pn.bind(lambda vs, plot=plot: _lines(vs, plot), slider)) for plot in range(6)]
    return pn.Column(slider, hv.Layout(maps).cols(3))


@click.command()
@click.option("--no-browser", is_flag=True)
@click.option("--port", default=0)
def main(no_browser: bool, port: int) -> None:
    hv.extension("bokeh")
    server = pn.serve(
        _page, port=port, address="127.0.0.1", websocket_origin="*", show=not no_browser, start=False, verbose=False
    )
    print(f"http://127.0.0.1:{server.port}/", flush=True)
    server.start()
    server.io_loop.start()


if __name__ == "__main__":
    main()
