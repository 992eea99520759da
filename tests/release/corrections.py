"""Where a later program may differ from what a release printed, and why.

Each row has a pattern for the command, a pattern for the end of the place in its output, and a rule.
The first row that matches applies. A place looks like `.output.coded.rate` or `.output[2].fer`, and
a row with a name goes by it, as in `.output.schemes[ofdm].rate`. The rules are:

    ANY_VALUE        the field must be there, with whatever value
    NOT_MUCH_WORSE   a rate that follows from an automatic choice may rise by half, or fall by a tenth
    anything else    the corrected value, in the form of the records: 1.25, or {"~": 1.25, "+-": 0.05}
"""

import re
from typing import Any

ANY_VALUE, NOT_MUCH_WORSE = object(), object()

AUTOMATIC_CODE = r"^(?!.*--(margin|code-rate) ).*--code ldpc"
AUTOMATIC_ORDER = r"^compare (?!.*--order )"
RIVAL = r"\[(mmse|dfe|ofdm|turbo)\]"
OF_THE_CODE = "fer|ber|frame_errors|bit_errors|first_errors|iterations|decoder_operations"

CORRECTIONS: list[tuple[str, str, Any]] = [
    # Automatic choices, which any release may improve: a code's rate, a rival's order, OFDM's size and prefix.
    (AUTOMATIC_CODE, r"\.(coded\.rate|code_rate|throughput)", NOT_MUCH_WORSE),
    (AUTOMATIC_CODE, rf"\.({OF_THE_CODE}|margin_db|ebn0_db|gap_db|loss_code|loss_frames)", ANY_VALUE),
    ("^compare", r"\[(ofdm|turbo)\]\.(rate|throughput)", NOT_MUCH_WORSE),
    ("^compare", rf"\[(ofdm|turbo)\]\.(ci95|order|sinr_db|papr_db|{OF_THE_CODE})", ANY_VALUE),
    (AUTOMATIC_ORDER, rf"{RIVAL}\.(rate|throughput)", NOT_MUCH_WORSE),
    (AUTOMATIC_ORDER, rf"{RIVAL}\.(ci95|order|papr_db|{OF_THE_CODE})", ANY_VALUE),

    # It follows from the simulated total, but a lesson has one seed, so the record could not tell.
    ("^lesson", r"\.gap_db", ANY_VALUE),

    # Wrong in f717652 and before. The tests of these fields hold their right values.
    ("--code ldpc", r"\.bit_rate", ANY_VALUE),  # it was that of ideal codes
    ("^compare", r"\.((log10_|short_)?operations|short_filter_length)", ANY_VALUE),  # not the cheaper way
    ("^compare", r"\[zf\]\.(?!name|capacity|snr_db)\w+", ANY_VALUE),  # the rate of one filter, the cost of another
    ("^compare", r"\.(ser|plotted_ser|ser_bound|note)", ANY_VALUE),  # at an order at which it meant nothing
]


def rule_for(command: str, place: str, recorded: Any) -> Any:
    return next((rule for commands, places, rule in CORRECTIONS
                 if re.search(f"(?:{places})$", place) and re.search(commands, command)), recorded)
