from tests.lint.includes import faults
from tests.support.program import ProgramTest


class Includes(ProgramTest):
    def test_each_kind_of_circle_is_found(self):
        for name, text in {"src/a/one.c": "src/b/two.h", "src/b/two.c": "models/three.h", "src/main.c": "ui/app/app.h"}.items():
            self.write(name, f'#include "{text}"\n')
        self.assertEqual(faults(self.home), [])
        for name, header, fault in (("src/b/other.c", "src/a/else.h", "src/a <- src/b"), ("src/b/two.h", "src/a/one.h", "src/a/one"),
                                    ("models/three.c", "ui/app/app.h", "models/three.c includes ui/app/app.h")):
            self.write(name, f'#include "{header}"\n')
            self.assertIn(fault, "\n".join(faults(self.home)))
