#include "report/json/json.hpp"
#include "tests/cli/samples.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/verify.hpp"

#include <csignal>

#include <catch2/catch.hpp>

namespace uriel::tests {

using Catch::Contains;

TEST_CASE("Off a terminal, progress is shown only when it is asked for", "[cli]") {
    const TempFolder folder;
    const std::string path = folder.write("a.angel", true_claim("a") + true_claim("b", 2));
    CHECK(run_uriel({"verify", path}).err.empty());
    CHECK_THAT(run_uriel({"verify", path, "--progress"}).err,
               Contains("progress: 0/2 items") && Contains("progress: 2/2 items"));
}

TEST_CASE("An interrupted run can write what it has, marked as partial", "[faults]") {
    const TempFolder folder;
    const std::string path = folder.write("a.angel", true_claim("right") + hard_claim("hard") +
                                                         true_claim("unstarted", 2));
    const bool as_text = GENERATE(false, true);
    Process uriel({build_path("uriel"), "verify", path, "--jobs=1", "--timeout=100", "--partial",
                   "--progress", "--no-cache", as_text ? "--format=text" : "--format=json"});
    REQUIRE(eventually([&] { return !uriel.err().empty(); }));
    kill(uriel.id(), SIGTERM);
    const Finished finished = uriel.wait();
    CHECK(finished.status == 128 + SIGTERM);
    CHECK_THAT(finished.err, Contains("this report is partial"));
    CHECK_THAT(finished.out, !Contains("unstarted"));
    if (as_text) {
        CHECK_THAT(finished.out, Contains("Partial report"));
        return;
    }
    const report::Report report = report::read_json(finished.out);
    CHECK(report.partial);
    CHECK(overall_status(report) == "unproved");
}

} // namespace uriel::tests
