/* The decoder's kernels, which kernels.c includes once for each instruction set, with SET(name) and
 * TARGET defined.
 *
 * Two inputs of magnitudes a and b, in bits, give min(a, b) - T(|a - b|) + T(a + b), where
 * T(x) = log2(1 + 2^-x). Here T(x) = (1 - x/8)^4, which is exact in value and slope at 0 and never
 * off by more than 0.03 bit. With magnitudes in 4096ths of a bit that is two high products and no
 * table. */
#define Lanes SET(Lanes)
#define Signed SET(Signed)
#define WIDTH (sizeof(Lanes) / sizeof(int16_t))
#define IN_PLACE_SLOT (WIDTH == CHECK_LANES ? CHECK_LANES : 2 * CHECK_LANES)

TARGET LANES_INLINE Lanes SET(load)(const void *values) {
    Lanes lanes;
    memcpy(&lanes, values, sizeof lanes);
    return lanes;
}

TARGET LANES_INLINE void SET(store)(int16_t *values, Lanes lanes) {
    memcpy(values, &lanes, sizeof lanes);
}

/* All ones in so many lanes, or in all if there are fewer. */
TARGET LANES_INLINE Lanes SET(first_lanes)(size_t count) {
    return (Lanes)((Signed)SET(load)(LANE_NUMBERS) < (int16_t)count);
}

TARGET LANES_INLINE bool SET(has_sign)(Lanes lanes) {
    uint64_t words[WIDTH / 4];
    uint64_t all = 0;
    memcpy(words, &lanes, sizeof lanes);
    for (size_t i = 0; i < WIDTH / 4; i++)
        all |= words[i];
    return (all & UINT64_C(0x8000800080008000)) != 0;
}

TARGET LANES_INLINE Lanes SET(fourth_power)(Lanes x) {
    const Lanes square = SET(high_product)(x, x);
    return SET(high_product)(square, square);
}

TARGET LANES_INLINE Lanes SET(box_plus)(Lanes a, Lanes b) {
    const Lanes reach = (Lanes){0} + T_REACH;
    const Lanes least = SET(minimum)(a, b);
    const Lanes apart = SET(subtract_to_zero)(reach, SET(maximum)(a, b) - least);
    const Lanes together = SET(subtract_to_zero)(SET(subtract_to_zero)(reach, a), b);
    return SET(subtract_to_zero)(least + SET(fourth_power)(together), SET(fourth_power)(apart));
}

/* Some lanes of a group: brings `beliefs` and the messages, which are `stride` apart, up to date.
 *
 * The edges are the leaves of a binary tree, in which node n has the children 2n and 2n + 1. On the
 * way up a node gets the result for the edges below it, and on the way down for all the others. */
TARGET LANES_INLINE void SET(update_lanes)(Lanes *beliefs, int16_t *messages, size_t stride,
                                           size_t degree) {
    Lanes nodes[2 * MAX_CHECK_DEGREE];
    Lanes signs = {0};
    UNROLLED for (size_t e = 0; e < degree; e++) {
        beliefs[e] = SET(subtract)(beliefs[e], SET(load)(messages + e * stride));
        nodes[degree + e] =
            SET(minimum)(SET(magnitude)(beliefs[e], beliefs[e]), (Lanes){0} + LARGEST_INPUT)
            << EXTRA_BITS;
        signs ^= beliefs[e];
    }
    UNROLLED for (size_t n = degree; n > 2; n--) nodes[n - 1] =
        SET(box_plus)(nodes[2 * n - 2], nodes[2 * n - 1]);
    nodes[1] = (Lanes){0} + (LARGEST_INPUT << EXTRA_BITS);
    UNROLLED for (size_t n = 1; n < degree; n++) {
        const Lanes left = nodes[2 * n];
        nodes[2 * n] = n > 1 ? SET(box_plus)(nodes[n], nodes[2 * n + 1]) : nodes[3];
        nodes[2 * n + 1] = n > 1 ? SET(box_plus)(nodes[n], left) : left;
    }
    UNROLLED for (size_t e = 0; e < degree; e++) {
        const Lanes sign = (Lanes)((Signed)(signs ^ beliefs[e]) >> 15);
        const Lanes magnitude = (nodes[degree + e] + (1 << (EXTRA_BITS - 1))) >> EXTRA_BITS;
        const Lanes message = (magnitude ^ sign) - sign;
        SET(store)(messages + e * stride, message);
        beliefs[e] = SET(add)(beliefs[e], message);
    }
}

TARGET LANES_INLINE void SET(work_on)(bool only_adds, Lanes *beliefs, int16_t *messages,
                                      size_t stride, size_t degree) {
    for (size_t e = 0; only_adds && e < degree; e++)
        beliefs[e] = SET(add)(beliefs[e], SET(load)(messages + e * stride));
    if (!only_adds)
        SET(update_lanes)(beliefs, messages, stride, degree);
}

/* The beliefs for one edge of a group's checks, from check number `lane` on. */
TARGET LANES_INLINE Lanes SET(fetch)(GroupLayout layout, const DecoderPass *pass, size_t edge,
                                     size_t lane) {
    if (layout == LAYOUT_GATHERED)
        return SET(gather)(pass->from, pass->routes + edge * CHECK_LANES + lane);
    const size_t slot = pass->routes[edge] / SHIFT_LIMIT;
    const size_t at = pass->routes[edge] % SHIFT_LIMIT + lane;
    if (layout == LAYOUT_IN_PLACE)
        return ROTATED(pass->from + slot * IN_PLACE_SLOT, at);
    return SET(load)(pass->from + slot * (padded_to_lanes(pass->size) + CHECK_LANES) +
                     (at < pass->size ? at : at - pass->size));
}

TARGET LANES_INLINE void SET(run_group)(GroupLayout layout, bool only_adds, const DecoderPass *pass,
                                        size_t first, size_t degree) {
    const size_t size = layout == LAYOUT_CYCLIC ? pass->size : CHECK_LANES;
    const size_t stride = padded_to_lanes(size);
    const size_t slot = layout == LAYOUT_CYCLIC ? stride + CHECK_LANES : stride;
    int16_t *to = pass->to + first * slot;
    for (size_t lane = 0; lane < size; lane += WIDTH) {
        Lanes beliefs[MAX_CHECK_DEGREE];
        UNROLLED for (size_t e = 0; e < degree; e++) beliefs[e] =
            SET(fetch)(layout, pass, first + e, lane);
        SET(work_on)(only_adds, beliefs, pass->messages + first * stride + lane, stride, degree);
        UNROLLED for (size_t e = 0; e < degree; e++) SET(store)(to + e * slot + lane, beliefs[e]);
    }
    UNROLLED for (size_t e = 0; layout == LAYOUT_CYCLIC && e < degree; e++)
        SET(store)(to + e * slot + size, SET(load)(to + e * slot));
}

TARGET LANES_INLINE void SET(run_in_place)(bool only_adds, const DecoderPass *pass, size_t first,
                                           size_t degree) {
    Lanes beliefs[CHECK_LANES / WIDTH][MAX_CHECK_DEGREE];
    UNROLLED for (size_t e = 0; e < degree; e++) {
        UNROLLED for (size_t part = 0; part < CHECK_LANES / WIDTH; part++) beliefs[part][e] =
            SET(fetch)(LAYOUT_IN_PLACE, pass, first + e, part * WIDTH);
    }
    for (size_t part = 0; part < CHECK_LANES / WIDTH; part++) {
        SET(work_on)
        (only_adds, beliefs[part], pass->messages + first * CHECK_LANES + part * WIDTH, CHECK_LANES,
         degree);
        UNROLLED for (size_t e = 0; e < degree; e++) {
            int16_t *to =
                pass->to + (size_t)(pass->routes[first + e] / SHIFT_LIMIT) * IN_PLACE_SLOT;
            for (size_t copy = 0; copy < IN_PLACE_SLOT; copy += CHECK_LANES)
                SET(store)(to + copy + part * WIDTH, beliefs[part][e]);
        }
    }
}

TARGET LANES_INLINE void SET(run)(GroupLayout layout, bool only_adds, DecoderPass pass) {
    for (size_t group = 0, first = 0; group < pass.groups; first += pass.degrees[group++])
        WITH_FIXED_DEGREE(!only_adds, pass.degrees[group],
                          layout == LAYOUT_IN_PLACE
                              ? SET(run_in_place)(only_adds, &pass, first, degree)
                              : SET(run_group)(layout, only_adds, &pass, first, degree));
}

TARGET LANES_INLINE bool SET(is_satisfied)(GroupLayout layout, DecoderPass pass) {
    for (size_t group = 0, first = 0; group < pass.groups; first += pass.degrees[group++]) {
        Lanes faults = {0};
        for (size_t lane = 0; lane < pass.size; lane += WIDTH) {
            Lanes sum = {0};
            for (size_t e = 0; e < pass.degrees[group]; e++)
                sum ^= SET(fetch)(layout, &pass, first + e, lane);
            faults |= sum & SET(first_lanes)(pass.size - lane);
        }
        if (SET(has_sign)(faults))
            return false;
    }
    return true;
}

#define FOR_LAYOUT(layout)                                                                         \
    TARGET static void SET(update_##layout)(const DecoderPass *pass) {                             \
        SET(run)(LAYOUT_##layout, false, *pass);                                                   \
    }                                                                                              \
    TARGET static void SET(add_messages_##layout)(const DecoderPass *pass) {                       \
        SET(run)(LAYOUT_##layout, true, *pass);                                                    \
    }                                                                                              \
    TARGET static bool SET(is_satisfied_##layout)(const DecoderPass *pass) {                       \
        return SET(is_satisfied)(LAYOUT_##layout, *pass);                                          \
    }
FOR_LAYOUT(GATHERED)
FOR_LAYOUT(CYCLIC)
FOR_LAYOUT(IN_PLACE)

TARGET static void SET(rotate)(int16_t *to, const int16_t *from, size_t size, size_t shift) {
    for (size_t lane = 0; lane < size; lane += WIDTH) {
        const size_t at = lane + shift < size ? lane + shift : lane + shift - size;
        const int16_t *wrapped = from - (size - at < WIDTH ? size - at : 0);
        const Lanes is_before_end = SET(first_lanes)(size - at);
        SET(store)
        (to + lane, (SET(load)(from + at) & is_before_end) | (SET(load)(wrapped) & ~is_before_end));
    }
}

TARGET static void SET(add_all)(int16_t *sum, const int16_t *part, size_t count, bool subtracts) {
    for (size_t i = 0; i < count; i += WIDTH)
        SET(store)
    (sum + i, subtracts ? SET(subtract)(SET(load)(sum + i), SET(load)(part + i))
                        : SET(add)(SET(load)(sum + i), SET(load)(part + i)));
}

TARGET static void SET(quantise)(const float *bits, size_t count, float largest, int16_t *llrs) {
    quantise(bits, count, largest, llrs);
}

TARGET static uint64_t SET(magnitude_sum)(const int16_t *llrs, size_t count) {
    return magnitude_sum(llrs, count);
}

static const DecoderKernels SET(kernels) = {
    NAME,
    IN_PLACE_SLOT,
    {SET(update_GATHERED), SET(update_CYCLIC), SET(update_IN_PLACE)},
    {SET(add_messages_GATHERED), SET(add_messages_CYCLIC), SET(add_messages_IN_PLACE)},
    {SET(is_satisfied_GATHERED), SET(is_satisfied_CYCLIC), SET(is_satisfied_IN_PLACE)},
    SET(rotate),
    SET(add_all),
    SET(quantise),
    SET(magnitude_sum)};

#undef Lanes
#undef Signed
#undef WIDTH
#undef IN_PLACE_SLOT
#undef FOR_LAYOUT
#undef SET
#undef TARGET
#undef NAME
#undef ROTATED
