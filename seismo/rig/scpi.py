"""Function generators through PyVISA. Only the address that the user gives is ever opened."""

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass

from seismo import checks
from seismo.rig.devices import Generator, RigError, driver


@dataclass(frozen=True)
class Setting:
    """The command that sets something, the query that reads it back, and where the answer holds the value."""

    command: str
    query: str
    pattern: str = r"(\S+)"


@dataclass(frozen=True)
class Dialect:
    """One maker's commands for channel 1. `fixed` are set once, in order, each with the answer it must give."""

    makers: tuple[str, ...]
    output: Setting
    fixed: tuple[tuple[Setting, str], ...]
    frequency: Setting
    peak_to_peak: Setting
    has_error_queue: bool = True


def _scpi(makers: tuple[str, ...], output: str, source: str) -> Dialect:
    def plain(header: str, value: str = "{}") -> Setting:
        return Setting(f"{header} {value}", f"{header}?")

    fixed = (
        (plain(f"{output}:LOAD", "INF"), r"\+?9\.90*E\+0?37|INF\w*"),
        (plain(f"{source}FUNC", "SIN"), r"SIN\w*"),
        (plain(f"{source}VOLT:UNIT", "VPP"), "VPP"),
        (plain(f"{source}VOLT:OFFS", "0"), r"[+-]?0(\.0*)?(E[+-]0+)?"),
    )
    return Dialect(makers, plain(output), fixed, plain(f"{source}FREQ"), plain(f"{source}VOLT"))


def _siglent_wave(name: str, value: str = "{}") -> Setting:
    return Setting(f"C1:BSWV {name},{value}", "C1:BSWV?", rf"\b{name},([^,]+)")


# The load comes first: at the default of 50 Ω, an amplifier's high-impedance input would get twice the voltage.
DIALECTS = {
    "keysight": _scpi(("keysight", "agilent"), "OUTP", ""),
    "rigol": _scpi(("rigol",), ":OUTP1", ":SOUR1:"),
    "siglent": Dialect(
        ("siglent", "sdg"),
        Setting("C1:OUTP {}", "C1:OUTP?", r"\b(ON|OFF)\b"),
        (
            (Setting("C1:OUTP LOAD,HZ", "C1:OUTP?", r"LOAD,([^,]+)"), "HZ"),
            (_siglent_wave("WVTP", "SINE"), "SINE"),
            (_siglent_wave("OFST", "0"), r"[+-]?0(\.0*)?V?"),
        ),
        _siglent_wave("FRQ"),
        _siglent_wave("AMP"),
        has_error_queue=False,  # none is documented, so reading back is the only check
    ),
}


class ScpiGenerator(Generator):
    """A Keysight 33200 or 33500, a Rigol DG or a Siglent SDG, at a VISA address such as TCPIP::host::5025::SOCKET."""

    least_amplitude = 0.01  # the 33220A's 20 mV peak to peak into a high impedance

    def __init__(self, dialect: str, address: str, backend: str = "") -> None:
        self._dialect = DIALECTS[checks.choice("The generator", dialect, DIALECTS)]
        self._address = address
        if not re.match(r"(?i)(TCPIP|USB|GPIB|ASRL)[^?*]+$", address):
            raise RigError(
                f"The generator needs one VISA address, such as TCPIP::192.168.1.20::5025::SOCKET; got {address!r}."
            )
        pyvisa = driver("pyvisa", "visa")
        with self._link():
            self._device = pyvisa.ResourceManager(backend).open_resource(
                address, open_timeout=3000, timeout=3000, read_termination="\n", write_termination="\n"
            )
        try:
            self._prepare(dialect)
        except BaseException:
            self.close()
            raise

    @contextmanager
    def _link(self) -> Iterator[None]:
        try:
            yield
        except RigError:
            raise
        except Exception as error:  # each VISA backend raises its own kinds, some of them a bare Exception
            raise RigError(f"The generator at {self._address} does not answer: {error}") from None

    def _prepare(self, dialect: str) -> None:
        with self._link():
            self.identity = self._device.query("*IDN?").strip()
            if not any(maker in self.identity.lower() for maker in self._dialect.makers):
                raise RigError(
                    f"The instrument at {self._address} is {self.identity!r:.80}, not a {dialect.title()} generator."
                )
            self.switch_off()
            self._device.write("*RST")  # clears any modulation, sweep or burst
            self._device.query("*OPC?")
            if self._dialect.has_error_queue:
                self._device.write("*CLS")
            self._device.timeout = 700
        self.confirm_off()
        for setting, expected in self._dialect.fixed:
            if not re.fullmatch(expected, answer := self._set(setting)):
                raise RigError(f"After {setting.command!r} the generator reports {answer!r}.")
        self.set_amplitude(self.least_amplitude)

    def _ask(self, setting: Setting) -> str:
        with self._link():
            answer = self._device.query(setting.query).strip().upper()
        if not (found := re.search(setting.pattern, answer)):
            raise RigError(f"The generator answered {setting.query!r} with {answer!r:.80}.")
        return found[1].strip('"')

    def _set(self, setting: Setting, value: object = "") -> str:
        command = setting.command.format(value)
        with self._link():
            self._device.write(command)
            if self._dialect.has_error_queue and not re.match(
                r"\+?0\b", error := self._device.query("SYST:ERR?").strip()
            ):
                raise RigError(f"The generator refused {command!r}: {error:.100}")
        return self._ask(setting)

    def _set_number(self, setting: Setting, value: float, tolerance: float) -> None:
        answer = self._set(setting, f"{value:.8g}")
        number = re.fullmatch(r"([+-]?\d+\.?\d*(?:E[+-]?\d+)?)(?:HZ|V|VPP)?", answer)
        if not number or abs(float(number[1]) - value) > tolerance:
            raise RigError(f"After {setting.command.format(f'{value:.8g}')!r} the generator reports {answer!r}.")

    def set_frequency(self, hertz: float) -> None:
        self._set_number(self._dialect.frequency, hertz, 1e-5 * hertz)

    def set_amplitude(self, volts: float) -> None:
        self._set_number(self._dialect.peak_to_peak, 2 * volts, 1e-3 + 4e-3 * volts)

    def switch_on(self) -> None:
        if self._set(self._dialect.output, "ON") not in ("1", "ON"):
            raise RigError("The generator did not switch its output on.")

    def switch_off(self) -> None:
        with self._link():
            self._device.write(self._dialect.output.command.format("OFF"))

    def confirm_off(self) -> None:
        if self._ask(self._dialect.output) not in ("0", "OFF"):
            raise RigError("The generator says that its output is still on.")

    def close(self) -> None:
        with suppress(RigError), self._link():
            self._device.close()
