import unittest

from tests.lint.changed import changed_since, touched


class Changed(unittest.TestCase):
    def test_a_header_touches_all_that_include_it_at_any_depth(self):
        includes = {"a.c": {"a.h"}, "a.h": {"b.h"}, "b.h": set(), "c.c": {"c.h"}}
        self.assertEqual(touched(includes, {"b.h"}), {"a.c", "a.h", "b.h"})
        self.assertEqual(touched(includes, {"c.c"}), {"c.c"})

    def test_with_no_base_nothing_is_left_out(self):
        self.assertIsNone(changed_since(""))
