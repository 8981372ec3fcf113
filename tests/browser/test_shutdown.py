import signal
import sys

import pytest

from tests.browser.harness import Server, Visitor


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send these signals to one process")
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_switches_a_streaming_rig_off_and_ends_the_server(browser, emulator, tmp_path, number):
    instrument = emulator("keysight")
    with Server(tmp_path) as server:
        user = Visitor(browser, server.url)
        user.click("Hardware")
        user.choose("Rig", "Equipment")
        user.type("Its VISA address", instrument.address)
        user.choose("Digitiser", "simulated")
        user.click("Connect", "Arm", "Play")
        user.until(lambda: instrument.volts == 0.5)
        server.process.send_signal(number)
        assert server.process.wait(60) == 0 and instrument.volts == 0
        user.context.close()
    assert server.log == ""
