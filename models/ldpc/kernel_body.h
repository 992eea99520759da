/* The decoder's kernels, which kernels.c includes once for each instruction set, with SET(name) and
 * TARGET defined.
 *
 * Two inputs of magnitudes a and b, in bits, give min(a, b) - T(|a - b|) + T(a + b), with T(x) =
 * log2(1
 * + 2^-x). Here T(x) = (1 - x/8)^4, which is exact in value and slope at 0 and never off by more
 * than 0.03 bit. With magnitudes in 4096ths of a bit that is two high products and no table. A pass
 * forwards and one backwards give each edge the result for all the others. */
#define Lanes SET(Lanes)
#define WIDTH (sizeof(Lanes) / sizeof(int16_t))
#define STRIDE (WIDTH == CHECK_LANES ? CHECK_LANES : 2 * CHECK_LANES)

TARGET LANES_INLINE Lanes SET(load)(const int16_t *values) {
    Lanes lanes;
    memcpy(&lanes, values, sizeof lanes);
    return lanes;
}

TARGET LANES_INLINE void SET(store)(int16_t *values, Lanes lanes) {
    memcpy(values, &lanes, sizeof lanes);
}

TARGET LANES_INLINE Lanes SET(fourth_power)(Lanes x) {
    const Lanes square = SET(high_product)(x, x);
    return SET(high_product)(square, square);
}

TARGET LANES_INLINE Lanes SET(box_plus)(Lanes a, Lanes b) {
    const Lanes reach = (Lanes){0} + T_REACH;
    const Lanes least = SET(minimum)(a, b);
    const Lanes apart = SET(subtract_to_zero)(reach, (a ^ b ^ least) - least);
    const Lanes together = SET(subtract_to_zero)(SET(subtract_to_zero)(reach, a), b);
    return SET(subtract_to_zero)(least + SET(fourth_power)(together), SET(fourth_power)(apart));
}

/* Some lanes of a group: brings `beliefs` and the messages up to date. Sets a sign bit of the
 * result for a check that was not satisfied, or with `checks_signs` for a belief that changed sign.
 */
TARGET LANES_INLINE Lanes SET(update_lanes)(Lanes *beliefs, int16_t *messages, size_t degree,
                                            bool checks_signs) {
    Lanes inputs[MAX_CHECK_DEGREE];
    Lanes magnitudes[MAX_CHECK_DEGREE];
    Lanes before[MAX_CHECK_DEGREE];
    Lanes after[MAX_CHECK_DEGREE];
    Lanes faults = {0};
    Lanes signs = {0};
    UNROLLED for (size_t e = 0; e < degree; e++) {
        inputs[e] = SET(subtract)(beliefs[e], SET(load)(messages + e * CHECK_LANES));
        magnitudes[e] =
            SET(minimum)(SET(magnitude)(inputs[e], inputs[e]), (Lanes){0} + LARGEST_INPUT)
            << EXTRA_BITS;
        faults ^= beliefs[e];
        signs ^= inputs[e];
    }
    const size_t last = degree - 1;
    Lanes forwards = degree > 1 ? magnitudes[0] : (Lanes){0} + (LARGEST_INPUT << EXTRA_BITS);
    Lanes backwards = degree > 1 ? magnitudes[last] : forwards;
    UNROLLED for (size_t e = 1; e < last; e++) {
        before[e] = forwards;
        after[last - e] = backwards;
        forwards = SET(box_plus)(forwards, magnitudes[e]);
        backwards = SET(box_plus)(backwards, magnitudes[last - e]);
    }
    UNROLLED for (size_t e = 0; e < degree; e++) {
        const Lanes magnitude = e == 0      ? backwards
                                : e == last ? forwards
                                            : SET(box_plus)(before[e], after[e]);
        const Lanes sign = (Lanes)((SET(Signed))(signs ^ inputs[e]) >> 15);
        const Lanes message = (((magnitude + (1 << (EXTRA_BITS - 1))) >> EXTRA_BITS) ^ sign) - sign;
        const Lanes belief = SET(add)(inputs[e], message);
        SET(store)(messages + e * CHECK_LANES, message);
        faults |= checks_signs ? belief ^ beliefs[e] : (Lanes){0};
        beliefs[e] = belief;
    }
    return faults;
}

TARGET LANES_INLINE bool SET(has_no_faults)(Lanes faults) {
    unsigned all = 0;
    for (size_t lane = 0; lane < WIDTH; lane++)
        all |= faults[lane];
    return all <= INT16_MAX;
}

TARGET LANES_INLINE Lanes SET(lifted_group)(int16_t *columns, const uint32_t *routes,
                                            int16_t *messages, size_t degree) {
    Lanes beliefs[CHECK_LANES / WIDTH][MAX_CHECK_DEGREE];
    Lanes faults = {0};
    UNROLLED for (size_t e = 0; e < degree; e++) {
        const int16_t *column = columns + routes[e] / CHECK_LANES * STRIDE;
        UNROLLED for (size_t part = 0; part < CHECK_LANES / WIDTH; part++) beliefs[part][e] =
            ROTATED(column + part * WIDTH, routes[e] % CHECK_LANES);
    }
    for (size_t part = 0; part < CHECK_LANES / WIDTH; part++) {
        faults |= SET(update_lanes)(beliefs[part], messages + part * WIDTH, degree, true);
        UNROLLED for (size_t e = 0; e < degree; e++) for (size_t copy = 0; copy < STRIDE;
                                                          copy += CHECK_LANES)
            SET(store)(columns + routes[e] / CHECK_LANES * STRIDE + copy + part * WIDTH,
                       beliefs[part][e]);
    }
    return faults;
}

TARGET LANES_INLINE Lanes SET(scattered_group)(int16_t *slots, size_t first, const uint32_t *routes,
                                               int16_t *messages, size_t degree) {
    _Alignas(64) int16_t updated[MAX_CHECK_DEGREE * CHECK_LANES];
    Lanes faults = {0};
    for (size_t part = 0; part < CHECK_LANES; part += WIDTH) {
        Lanes beliefs[MAX_CHECK_DEGREE];
        UNROLLED for (size_t e = 0; e < degree; e++) beliefs[e] =
            SET(load)(slots + first + e * CHECK_LANES + part);
        faults |= SET(update_lanes)(beliefs, messages + part, degree, true);
        UNROLLED for (size_t e = 0; e < degree; e++)
            SET(store)(updated + e * CHECK_LANES + part, beliefs[e]);
    }
    scatter(updated, routes, degree * CHECK_LANES, slots);
    return faults;
}

TARGET static bool SET(lifted)(const DecoderPass *pass) {
    const DecoderPass own = *pass;
    Lanes faults = {0};
    for (size_t group = 0, edge = 0; group < own.groups; edge += own.degrees[group++])
        WITH_FIXED_DEGREE(own.degrees[group],
                          faults |= SET(lifted_group)(own.beliefs, own.routes + edge,
                                                      own.messages + edge * CHECK_LANES, degree));
    return SET(has_no_faults)(faults);
}

TARGET static bool SET(scattered)(const DecoderPass *pass) {
    const DecoderPass own = *pass;
    Lanes faults = {0};
    for (size_t group = 0, edge = 0; group < own.groups;
         edge += (size_t)own.degrees[group++] * CHECK_LANES)
        WITH_FIXED_DEGREE(own.degrees[group],
                          faults |= SET(scattered_group)(own.beliefs, edge, own.routes + edge,
                                                         own.messages + edge, degree));
    return SET(has_no_faults)(faults);
}

TARGET static bool SET(update)(const int16_t *beliefs, int16_t *messages, size_t degree) {
    Lanes faults = {0};
    for (size_t part = 0; part < CHECK_LANES; part += WIDTH) {
        Lanes lanes[MAX_CHECK_DEGREE];
        for (size_t e = 0; e < degree; e++)
            lanes[e] = SET(load)(beliefs + e * CHECK_LANES + part);
        faults |= SET(update_lanes)(lanes, messages + part, degree, false);
    }
    return SET(has_no_faults)(faults);
}

TARGET static void SET(quantise)(const float *bits, size_t count, int16_t *llrs) {
    quantise(bits, count, llrs);
}

TARGET static uint64_t SET(magnitude_sum)(const int16_t *llrs, size_t count) {
    return magnitude_sum(llrs, count);
}

static const DecoderKernels SET(kernels) = {
    NAME, STRIDE, SET(lifted), SET(scattered), SET(update), SET(quantise), SET(magnitude_sum)};

#undef Lanes
#undef WIDTH
#undef STRIDE
#undef SET
#undef TARGET
#undef NAME
#undef ROTATED
