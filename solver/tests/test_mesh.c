#include "fixture.h"

static cutdg_mesh *make(cutdg_mesh_options options) {
    cutdg_mesh *mesh;
    cutdg_error error;
    ck_assert_msg(cutdg_mesh_new(&options, &mesh, &error) == CUTDG_OK, "%s", error.message);
    return mesh;
}

/* The elements tile [0, 1], and every patch holds a piece of at least h/2. */
static void check_whole(cutdg_mesh_options options) {
    cutdg_mesh *mesh = make(options);
    const size_t count = cutdg_mesh_elements(mesh);
    double length = 0, reached = 0;
    for (size_t e = 0; e < count; e++) {
        const cutdg_element element = cutdg_mesh_element(mesh, e);
        const cutdg_patch patch = cutdg_mesh_patch(mesh, e);
        double largest = 0;
        for (size_t i = 0; i < patch.count; i++)
            largest = fmax(largest, cutdg_mesh_element(mesh, (patch.first + i) % count).size);
        ck_assert(element.size > 0 && element.left == reached && largest >= 0.5);
        length += element.size * cutdg_mesh_h(mesh);
        reached = element.right;
    }
    ck_assert_double_eq(reached, 1);
    ck_assert_double_eq_tol(length, 1, 1e-14);
    cutdg_mesh_free(mesh);
}

START_TEST(a_cut_on_a_face_leaves_the_domain_whole) {
    const double sizes[] = {0, 1, 1e-16, 1 - 1e-16, 1e-300, 0.5};
    for (size_t i = 0; i < sizeof sizes / sizeof sizes[0]; i++) {
        const cutdg_mesh_options plain = {
            .right = 1, .cells = 7, .open = _i % 2, .from_right = _i / 2};
        cutdg_mesh_options at_boundary = plain, everywhere = plain;
        at_boundary.has_boundary_cut = everywhere.has_cut_range = true;
        at_boundary.boundary_cut = everywhere.cut_size = sizes[i];
        everywhere.cut_range[1] = 1;
        check_whole(at_boundary);
        check_whole(everywhere);
    }
}
END_TEST

START_TEST(every_patch_of_a_rough_mesh_has_a_large_piece) {
    cutdg_cut cuts[12];
    for (uint64_t seed = 1; seed <= 240; seed++)
        check_whole(rough_mesh(1 + seed % 12, seed / 12 % 2, seed, cuts));
}
END_TEST

START_TEST(small_pieces_that_meet_across_the_seam_are_tied_at_their_cuts) {
    const cutdg_cut cuts[] = {{0, 0.1, false}, {3, 0.9, false}};
    cutdg_mesh *mesh =
        make((cutdg_mesh_options){.right = 1, .cells = 4, .cuts = cuts, .cut_count = 2});
    const cutdg_patch patch = cutdg_mesh_patch(mesh, 0);
    ck_assert(patch.first == 4 && patch.count == 4);
    cutdg_mesh_free(mesh);
}
END_TEST

START_TEST(a_face_belongs_to_the_cell_on_its_right) {
    for (size_t face = 1; face < 10; face++) {
        const double x = (double)face / 10;
        cutdg_mesh *mesh = make((cutdg_mesh_options){
            .right = 1, .cells = 10, .cut_at = &x, .cut_at_count = 1, .cut_size = 1e-14});
        ck_assert_double_eq(cutdg_mesh_element(mesh, face).size, 1e-14);
        ck_assert(cutdg_mesh_element(mesh, face - 1).tied_right);
        cutdg_mesh_free(mesh);
    }
}
END_TEST

/* The interfaces are exactly the marked faces, and none is tied. */
static void check_interfaces(cutdg_mesh_options options) {
    check_whole(options);
    cutdg_mesh *mesh = make(options);
    size_t found = 0;
    for (size_t e = 0; e < cutdg_mesh_elements(mesh); e++) {
        const cutdg_element element = cutdg_mesh_element(mesh, e);
        bool named = false;
        for (size_t i = 0; i < options.interface_count; i++)
            named |= options.interfaces[i] == element.right;
        ck_assert(element.interface_right == named && !(named && element.tied_right));
        ck_assert_double_eq_tol(element.size * cutdg_mesh_h(mesh), element.right - element.left,
                                1e-15);
        ck_assert_uint_le(cutdg_mesh_patch(mesh, e).count, 7);
        found += named;
    }
    ck_assert_uint_eq(found, options.interface_count);
    cutdg_mesh_free(mesh);
}

START_TEST(an_interface_is_a_face_however_near_another) {
    const double gaps[] = {0, 1e-16, 1e-15, 1e-13, 1e-6, 0.03, 0.05};
    for (size_t i = 0; i < 2 * sizeof gaps / sizeof gaps[0]; i++) {
        const double x[] = {0.7 + (i % 2 ? 1 : -1) * gaps[i / 2], 0.3, 1};
        cutdg_mesh_options options = {.right = 1,
                                      .cells = 10,
                                      .open = _i % 2,
                                      .from_right = _i / 2,
                                      .interfaces = x,
                                      .interface_count = _i % 2 ? 2 : 3};
        check_interfaces(options);
        cutdg_mesh *mesh = make(options);
        ck_assert_uint_eq(cutdg_mesh_elements(mesh), gaps[i / 2] < 2e-16 ? 10 : 11);
        cutdg_mesh_free(mesh);
        options.has_cut_range = true;
        options.cut_range[1] = 1;
        options.cut_size = 1e-9;
        check_interfaces(options);
    }
}
END_TEST

START_TEST(a_layer_is_refused_only_if_narrower_than_a_cell) {
    int made = 0, refused = 0;
    for (uint64_t trial = 1, seed = 1; trial <= 4000; trial++) {
        const double x[] = {0.25 + draw(&seed) / 4, 0.75 + draw(&seed) / 4};
        const cutdg_mesh_options options = {.right = 1,
                                            .cells = 2 + trial % 7,
                                            .open = draw(&seed) > 0,
                                            .has_boundary_cut = draw(&seed) > 0,
                                            .boundary_cut = fabs(draw(&seed)),
                                            .has_cut_range = draw(&seed) > 0,
                                            .cut_range = {0, 1},
                                            .cut_size = fabs(draw(&seed)),
                                            .cut_spread = 0.01,
                                            .seed = trial,
                                            .from_right = draw(&seed) > 0,
                                            .interfaces = x,
                                            .interface_count = 2};
        cutdg_mesh *mesh;
        cutdg_error error;
        if (cutdg_mesh_new(&options, &mesh, &error) == CUTDG_OK) {
            check_interfaces(options);
            made++;
        } else {
            const double outer = options.open ? fmin(x[0], 1 - x[1]) : 1 + x[0] - x[1];
            const double kept = options.has_boundary_cut ? options.boundary_cut : 1;
            const double cells = fmin(outer, x[1] - x[0]) * ((double)options.cells - 1 + kept);
            ck_assert_msg(strstr(error.message, "layer"), "%s", error.message);
            ck_assert_double_lt(cells, kept < 0.5 ? 1 + kept : 1);
            refused++;
        }
        cutdg_mesh_free(mesh);
    }
    ck_assert(made > 2000 && refused > 200);
}
END_TEST

static double first_piece(unsigned long seed) {
    cutdg_mesh *mesh = make((cutdg_mesh_options){.right = 1,
                                                 .cells = 4,
                                                 .has_cut_range = true,
                                                 .cut_range = {0, 1},
                                                 .cut_size = 1,
                                                 .cut_spread = 1e-300,
                                                 .seed = seed});
    const double size = cutdg_mesh_element(mesh, 0).size;
    cutdg_mesh_free(mesh);
    return size;
}

/* The first outputs of the Mersenne twister, from NumPy's RandomState. */
START_TEST(every_seed_has_its_own_stream) {
    ck_assert_double_eq(first_piece(0) * 0x1p32, 2357136044);
    ck_assert_double_eq(first_piece(1) * 0x1p32, 1791095845);
    ck_assert_double_eq(first_piece(4357) * 0x1p32, 4293858116);
    ck_assert_double_eq(first_piece(4294967295) * 0x1p32, 419326371);
}
END_TEST

START_TEST(faces_are_found_far_from_the_origin) {
    const double left = pow(-1000, _i);
    for (size_t face = 1; face < 10; face++) {
        const double x = left + (double)face / 10;
        cutdg_mesh_options options = {.left = left,
                                      .right = left + 1,
                                      .cells = 10,
                                      .cut_at = &x,
                                      .cut_at_count = 1,
                                      .cut_size = 1e-14};
        cutdg_mesh *mesh = make(options);
        ck_assert_double_eq(cutdg_mesh_element(mesh, face).size, 1e-14);
        cutdg_mesh_free(mesh);
        options.cut_at_count = 0;
        options.interfaces = &x;
        options.interface_count = 1;
        mesh = make(options);
        ck_assert(cutdg_mesh_elements(mesh) == 10 &&
                  cutdg_mesh_element(mesh, face - 1).interface_right);
        cutdg_mesh_free(mesh);
    }
}
END_TEST

START_TEST(bad_options_are_named) {
    const cutdg_cut twice[] = {{2, 0.3, false}, {2, 0.6, false}};
    const double near[] = {0.6, 0.7};
    const struct {
        cutdg_mesh_options options;
        const char *cause;
    } bad[] = {
        {{.left = 1, .right = 1, .cells = 4}, "empty"},
        {{.right = NAN, .cells = 4}, "not finite"},
        {{.right = 1}, "0 cells"},
        {{.right = 1, .cells = 4, .has_boundary_cut = true, .boundary_cut = 1.5}, "1.5"},
        {{.right = 1, .cells = 4, .cut_size = -1}, "-1"},
        {{.right = 1, .cells = 4, .cut_at = &(double){2}, .cut_at_count = 1}, "cut point 2"},
        {{.left = 1e15, .right = 1e15 + 1, .cells = 40}, "rounding"},
        {{.right = 1, .cells = 4, .cuts = twice, .cut_count = 2}, "cell 2"},
        {{.right = 1, .cells = 4, .cut_at = near, .cut_at_count = 2}, "cell 2"},
        {{.right = 1, .cells = 4, .cut_at = near, .cut_at_count = 1, .cuts = twice, .cut_count = 1},
         "cell 2"},
        {{.right = 1,
          .cells = 4,
          .interfaces = near,
          .interface_count = 1,
          .cuts = twice,
          .cut_count = 1},
         "by an interface"},
        {{.right = 1, .cells = 4, .interfaces = near, .interface_count = 2}, "from 0.6 to 0.7"},
        {{.right = 0.5, .cells = 4, .interfaces = near, .interface_count = 1}, "outside"},
        {{.right = 0.6, .cells = 4, .open = true, .interfaces = near, .interface_count = 1},
         "an end"},
    };
    for (size_t i = 0; i < sizeof bad / sizeof bad[0]; i++) {
        cutdg_mesh *mesh;
        cutdg_error error;
        ck_assert_int_eq(cutdg_mesh_new(&bad[i].options, &mesh, &error), CUTDG_BAD_INPUT);
        ck_assert_msg(strstr(error.message, bad[i].cause), "%s", error.message);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_cut_on_a_face_leaves_the_domain_whole, 0, 4);
    tcase_add_test(tests, every_patch_of_a_rough_mesh_has_a_large_piece);
    tcase_add_test(tests, small_pieces_that_meet_across_the_seam_are_tied_at_their_cuts);
    tcase_add_test(tests, a_face_belongs_to_the_cell_on_its_right);
    tcase_add_loop_test(tests, an_interface_is_a_face_however_near_another, 0, 4);
    tcase_add_test(tests, a_layer_is_refused_only_if_narrower_than_a_cell);
    tcase_add_test(tests, every_seed_has_its_own_stream);
    tcase_add_loop_test(tests, faces_are_found_far_from_the_origin, 0, 5);
    tcase_add_test(tests, bad_options_are_named);
}
