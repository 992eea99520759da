/* Also run under ThreadSanitizer. */
#include "tests/support/check.h"

#include "src/report/report.h"
#include "src/session/interpreter.h"
#include "src/settings/value.h"
#include "src/studies/inspect.h"
#include "ui/app/app.h"

#include <math.h>
#include <stdlib.h>

static Session *session_of(const char *lines) {
    const Settings *settings = settings_of(lines);
    Session *session = session_create(settings);
    session->commands = COMMANDS;
    shared_release(settings);
    assert_non_null(session);
    return session;
}

static char *json_of(const Result *result) {
    Text text = {0};
    report_write_json(result, &(Json){.text = &text});
    return text_take(&text);
}

static void wait_for_symbols(Session *session, uint64_t more_than) {
    const double deadline = clock_seconds() + PATIENCE_SECONDS;
    for (session_poll(session);
         session->overview == NULL || session_result(session)->symbols <= more_than;
         session_poll(session))
        await_worker(session, deadline);
}

TEST(the_output_is_identical_for_any_thread_count) {
    char *first = NULL;
    for (int threads = 1; threads <= 7; threads += 2) {
        Result *result = simulated(label("layers 40;symbols 5e5;threads %d", threads).text);
        char *json = json_of(result);
        assert_string_equal(json, first != NULL ? first : json);
        free(first);
        first = json;
        shared_release(result);
    }
    free(first);
}

TEST(codes_studies_and_pins_share_the_threads) {
    Session *session = session_of("code ldpc;block 512;layers 3;frames 20;symbols 1e4;threads 3");
    Problem problem;
    assert_true(command_run(session, "pin") && study_start(session, "sweep snr=0:5:10", &problem));
    assert_true(command_run(session, "snr 5"));
    study_current(session, &problem);
    finish_session(session);
    const Result *swept = study_current(session, &problem)->results[1];
    assert_int_equal(swept->coded.frames, 20);
    assert_memory_equal(swept->counts, session_result(session)->counts, 3 * sizeof(LayerCounts));
    session_destroy(session);
}

TEST(a_result_of_older_settings_is_never_current) {
    Session *session = session_of("symbols 1e12;threads 3");
    for (int change = 0; change < 150; change++) {
        assert_true(
            command_run(session, label(change % 2 ? "snr %d" : "layers %d", 1 + change % 23).text));
        session_inspect(session, &STAGE_INSPECTOR);
        wake_wait(&session->wake, change % 3 * 1e-3);
        session_poll(session);
        assert_true(session->overview == NULL ||
                    settings_same_link(session_result(session)->settings, session->settings, NULL));
    }
    session_destroy(session);
}

TEST(the_curve_holds_what_run_would_give_at_each_snr) {
    Session *session = session_of("symbols 1e4;snr 7;allocation equal-rate;layers 3");
    wait_for_symbols(session, 0);
    const SnrRange range = curve_range(7.0, 2, (SnrRange){0.0, 0.0});
    session_curve(&session->point, &session->curve, range);
    assert_true(command_run(session, "snr 8")); /* takes over a half-finished curve */
    const Curve *curve = NULL;
    for (int round = 0; round < 2; round++) {
        finish_session(session);
        curve = session_curve(&session->point, &session->curve, range);
    }
    assert_true(curve->snr_db[0] == 2.0 && curve->snr_db[CURVE_POINTS - 1] == 12.0);
    for (size_t i = 0; i < CURVE_POINTS; i += CURVE_SIMULATION_STRIDE) {
        Result *point = simulated(
            label("symbols 1e4;snr %g;allocation equal-rate;layers 3", curve->snr_db[i]).text);
        assert_true(curve->exact[i].value[MEASURE_RATE] == point->exact &&
                    curve->capacity[i].value[MEASURE_RATE] == point->link->channel->capacity);
        assert_true(curve->simulated[i].value[MEASURE_RATE] == point->simulated.rate);
        shared_release(point);
    }
    session_destroy(session);
}

TEST(a_change_cancels_even_the_largest_design) {
    Text taps = {0};
    text_add(&taps, "layers 1024;filter-length 4097;allocation equal-rate;taps");
    for (int i = 0; i < MAX_TAPS; i++)
        text_printf(&taps, " %d", i * i % 7 - 2);
    Session *session = session_of(taps.data); /* hours of work if it ran to its end */
    wake_wait(&session->wake, 0.2);
    assert_true(command_run(session, "load awgn") && command_run(session, "symbols 0"));
    finish_session(session);
    assert_near(session_result(session)->link->limit, log2(11.0) / 2.0, 1e-12);
    session_destroy(session);
    text_free(&taps);
}

TEST(pause_holds_the_simulation_but_not_the_exact_rates) {
    Session *session = session_of("symbols 1e12");
    assert_true(command_run(session, "pause") && command_run(session, "layers 4"));
    const double deadline = clock_seconds() + PATIENCE_SECONDS;
    while (session_poll(session), session->overview == NULL)
        await_worker(session, deadline);
    wake_wait(&session->wake, 0.2);
    session_poll(session);
    assert_true(session_result(session)->exact > 1.0 && session_result(session)->symbols == 0);

    assert_true(command_run(session, "pause"));
    wait_for_symbols(session, 0);
    assert_true(session_stop(session));
    assert_false(session_stop(session));
    assert_true(session_result(session)->symbols > 0);
    session_destroy(session);
}

TEST(the_histogram_is_of_the_real_output) {
    Session *session = session_of("taps 1;snr 30;layers 2;allocation equal-distance;symbols 1e5");
    finish_session(session);
    session_inspect(session, &STAGE_INSPECTOR);
    finish_session(session);
    /* The second layer splits the first one's output in two, a deviation either side. */
    const StageDetail *detail = session_inspect(session, &STAGE_INSPECTOR);
    assert_true(detail->density[HISTOGRAM_BINS / 2] == 0.0 &&
                detail->density[HISTOGRAM_BINS * 5 / 8] > 2.0);
    assert_near(detail->assumed[HISTOGRAM_BINS / 2], 0.3989, 1e-3);
    assert_near(detail->response[detail->cursor], 0.8 / 1.001, 1e-9);
    assert_near(detail->residual_power, 1.001, 0.01);
    session_destroy(session);
}

RUN_TESTS(cmocka_unit_test(the_output_is_identical_for_any_thread_count),
          cmocka_unit_test(codes_studies_and_pins_share_the_threads),
          cmocka_unit_test(a_result_of_older_settings_is_never_current),
          cmocka_unit_test(the_curve_holds_what_run_would_give_at_each_snr),
          cmocka_unit_test(a_change_cancels_even_the_largest_design),
          cmocka_unit_test(pause_holds_the_simulation_but_not_the_exact_rates),
          cmocka_unit_test(the_histogram_is_of_the_real_output))
