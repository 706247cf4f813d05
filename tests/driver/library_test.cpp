#include "report/json/json.hpp"
#include "tests/cli/samples.hpp"
#include "tests/support/temp_folder.hpp"
#include "uriel/uriel.hpp"

#include <cmath>
#include <future>
#include <sstream>

#include <catch2/catch.hpp>

namespace uriel::tests {
namespace {

using report::Status;

TEST_CASE("The library verifies paths, with the options of verify", "[library]") {
    const TempFolder folder;
    folder.write("in/a.angel", true_claim("right") + false_claim("wrong"));
    const Report all = verify({folder.path("in")});
    REQUIRE(all.items.size() == 2);
    CHECK(all.items[0].status == Status::Verified);
    CHECK(all.items[1].status == Status::Refuted);
    CHECK_FALSE(is_verified(all));

    const Options options{.cache_folder = folder.path("cache"), .only = {"right"}};
    CHECK(verify({folder.path("in")}, options).solver_queries > 0);
    const Report again = verify({folder.path("in")}, options);
    CHECK(is_verified(again));
    CHECK(again.items.size() == 1);
    CHECK(again.solver_queries == 0);

    std::ostringstream json;
    write_report(json, all, "json");
    CHECK(report::read_json(json.str()).items.at(1).name == "wrong");
}

TEST_CASE("A text is verified as if it were the file", "[library]") {
    const TempFolder folder;
    folder.write("one.angel", "function one() : Z = 1\nlemma unused: one() = 2\n");
    const Report report =
        verify_text("import \"one.angel\"\nlemma l: one() = 1\n", folder.path("unsaved.angel"));
    CHECK(report.errors.empty());
    CHECK(report.items.back().status == Status::Verified);
    CHECK(report.items.back().file == folder.path("unsaved.angel"));
    CHECK_FALSE(is_verified(report)); // for the import's lemma
}

TEST_CASE("Bad input is in the report, and a bad option is thrown", "[library]") {
    const Report missing = verify({"no such file.angel"});
    CHECK(missing.errors.size() == 1);
    CHECK_FALSE(is_verified(missing));
    CHECK(verify_text("\nlemma l: 1 +").errors.at(0).position.line == 2);
    CHECK_THROWS_AS(verify_text("", "a.angel", {.timeout_seconds = NAN}), std::invalid_argument);
    CHECK_THROWS_AS(verify_text("", "a.angel", {.max_int = 0}), std::invalid_argument);
    std::ostringstream out;
    CHECK_THROWS_AS(write_report(out, missing, "yaml"), std::invalid_argument);
}

TEST_CASE("Several threads of a host verify at once", "[library]") {
    std::vector<std::future<Report>> reports;
    for (int number = 1; number <= 6; ++number) {
        reports.push_back(std::async(std::launch::async, [number] {
            return verify_text(true_claim("right", number), "a.angel", {.solvers = Solvers::Z3});
        }));
    }
    for (std::future<Report>& each : reports) {
        const Report report = each.get();
        CHECK(is_verified(report));
        CHECK(report.solver_queries > 0);
        CHECK(report.notices.empty());
    }
}

} // namespace
} // namespace uriel::tests
