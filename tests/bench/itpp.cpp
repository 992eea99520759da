// Usage: itpp BLOCK RATE GAP_DB FRAMES
//
// Gives the same noisy words of one of the lab's codes to IT++'s decoder and to ours. For IT++,
// ours layered, ours flooding and our two lesser instruction sets, it prints the seconds spent
// decoding and the frames lost. Flooding gets twice the iterations, which is what it takes to reach
// the same error rate.
extern "C" {
#include "models/ldpc/decoder.h"
#include "src/util/clock.h"

// From models/rates/layer_rate.h, which includes C that is not C++.
double sinr_for_rate(double rate);
}

#include <itpp/itcomm.h>

#include <cstdio>
#include <cstdlib>
#include <vector>

namespace {

const int LAYERED_ITERATIONS = 100;

struct Score {
    double seconds = 0.0;
    int lost = 0;

    template <typename Decode> void add(Decode decode) {
        const double start = clock_seconds();
        lost += decode() ? 0 : 1;
        seconds += clock_seconds() - start;
    }
};

itpp::LDPC_Parity parity_of(const SparseMatrix &checks) {
    itpp::LDPC_Parity parity(static_cast<int>(checks.rows), static_cast<int>(checks.columns));
    for (size_t row = 0; row < checks.rows; row++)
        for (size_t i = 0; i < matrix_degree(&checks, row); i++)
            parity.set(static_cast<int>(row), static_cast<int>(matrix_row(&checks, row)[i]), 1);
    return parity;
}

} // namespace

int main(int argc, char **argv) {
    if (argc != 5)
        return 2;
    const size_t block = std::strtoul(argv[1], nullptr, 10);
    const double rate = std::atof(argv[2]);
    const double snr = sinr_for_rate(rate) * itpp::inv_dB(std::atof(argv[3]));
    Code *code = nullptr;
    if (code_from_family(static_cast<size_t>(rate * block), block, 1, nullptr, &code) != STATUS_OK)
        return 1;
    const size_t columns = code->columns;
    SparseMatrix checks;
    code_expand(code, &checks);
    const itpp::LDPC_Parity parity = parity_of(checks);
    matrix_free(&checks);
    itpp::LDPC_Code theirs(&parity, nullptr, false);
    theirs.set_exit_conditions(2 * LAYERED_ITERATIONS, true, false);
    Decoder *ours = decoder_create(&code, 1);

    Score scores[5];
    std::vector<uint8_t> sent(columns), decided(columns);
    const auto is_right = [&] {
        return std::equal(sent.begin(), sent.begin() + code->known + code->information,
                          decided.begin());
    };
    itpp::RNG_reset(1);
    for (int frame = 0; frame < std::atoi(argv[4]); frame++) {
        for (size_t i = 0; i < code->information; i++)
            sent[code_information_column(code, i)] = itpp::randb().value();
        code_encode(code, sent.data());
        itpp::vec llrs = itpp::zeros(static_cast<int>(columns));
        for (size_t i = 0; i < code->known; i++)
            llrs[i] = 100.0;
        for (size_t i = code->first_sent; i < code->first_sent + block; i++)
            llrs[i] = 2.0 * snr * (1.0 - 2.0 * sent[i]) + 2.0 * std::sqrt(snr) * itpp::randn();
        for (size_t i = 0; i < columns; i++)
            ours->channel[i] = static_cast<float>(llrs[i] * M_LOG2E);
        const itpp::QLLRvec input = theirs.get_llrcalc().to_qllr(llrs);

        scores[0].add([&] {
            itpp::QLLRvec output;
            theirs.bp_decode(input, output);
            for (size_t i = 0; i < columns; i++)
                decided[i] = output[i] < 0;
            return is_right();
        });
        for (size_t rank = 1; rank < 3 && decoder_kernels(rank) != nullptr; rank++)
            scores[2 + rank].add([&] {
                ours->kernels = decoder_kernels(rank);
                decoder_run(ours, code, SCHEDULE_LAYERED, LAYERED_ITERATIONS, nullptr,
                            decided.data(), nullptr);
                ours->kernels = decoder_kernels(0);
                return is_right();
            });
        for (const Schedule schedule : {SCHEDULE_LAYERED, SCHEDULE_FLOODING})
            scores[1 + schedule].add([&] {
                decoder_run(ours, code, schedule, (1 + schedule) * LAYERED_ITERATIONS, nullptr,
                            decided.data(), nullptr);
                return is_right();
            });
    }
    for (const Score &score : scores)
        std::printf("%.6f %d\n", score.seconds, score.lost);
    decoder_destroy(ours);
    code_destroy(code);
    return 0;
}
