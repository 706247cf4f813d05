#include "obligations/cache/verdict_table.hpp"
#include "report/json/json.hpp"
#include "tests/cli/samples.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/verify.hpp"

#include <csignal>
#include <filesystem>
#include <fstream>
#include <sstream>

#include <catch2/catch.hpp>
#include <sys/resource.h>

namespace uriel::tests {
namespace {

namespace fs = std::filesystem;
using Catch::Contains;
using report::Status;

/// The live processes that this one has started, also after its own end.
std::vector<int> workers_of(const Process& parent) {
    std::vector<int> workers;
    for (const fs::directory_entry& entry : fs::directory_iterator("/proc")) {
        std::string line;
        std::getline(std::ifstream(entry.path() / "stat"), line);
        std::istringstream fields(line.substr(line.rfind(')') + 1));
        char state = 'Z';
        int parent_id = 0;
        int group = 0;
        fields >> state >> parent_id >> group;
        const int id = std::atoi(entry.path().filename().c_str());
        if (group == parent.id() && id != parent.id() && state != 'Z') {
            workers.push_back(id);
        }
    }
    return workers;
}

/// A shell command in the folder, with uriel as `$0`.
Finished shell(const TempFolder& folder, const std::string& command) {
    return run({"bash", "-o", "pipefail", "-c", command, build_path("uriel")}, {folder.path()});
}

std::string many_claims(int count) {
    std::string text;
    for (int number = 1; number <= count; ++number) {
        text += true_claim("d" + std::to_string(number), number);
    }
    return text;
}

TEST_CASE("A worker's misfortune costs one obligation at most", "[faults]") {
    const TempFolder folder;
    const std::string path =
        folder.write("a.angel", hard_claim("hard") + true_claim("right") + false_claim("wrong"));
    Process uriel({build_path("uriel"), "verify", path, "--format=json", "--jobs=1", "--solver=z3",
                   "--timeout=1"});
    std::vector<int> workers;
    REQUIRE(eventually([&] { return (workers = workers_of(uriel)).size() >= 2; }));
    // The first is the fork server.
    std::swap(workers[0], workers[GENERATE(0, 1)]);
    SECTION("killed") {
        kill(workers[0], SIGKILL);
    }
    SECTION("hung") {
        kill(workers[0], SIGSTOP);
    }
    SECTION("out of memory") {
        const rlimit nothing{0, 0};
        prlimit(workers[0], RLIMIT_AS, &nothing, nullptr);
    }
    const Finished finished = uriel.wait();
    const report::Report report = report::read_json(finished.out);
    CHECK(finished.status == 1);
    CHECK(item_named(report, "hard").status == Status::Unproved);
    CHECK(item_named(report, "right").status == Status::Verified);
    CHECK(item_named(report, "wrong").status == Status::Refuted);
    CHECK(workers_of(uriel).empty());
}

TEST_CASE("A solver that misbehaves proves nothing, and is not remembered", "[faults]") {
    const auto [script, message] = GENERATE(table<std::string, std::string>({
        {"echo 'unsatisfactory (('", "no answer"},
        {"echo '(error \"oops\")'; echo unsat", "reported an error"},
        {"exec /usr/bin/yes rubbish", "no answer"},
        {"kill -SEGV $$", "crashed"},
        {"exec /bin/sleep 100", "time"},
    }));
    INFO(script);
    const TempFolder folder;
    folder.write_script("bin/cvc5", "#!/bin/sh\n" + script + "\n");
    const std::vector<std::string> arguments = {
        "verify",        folder.write("a.angel", true_claim("right")),
        "--solver=cvc5", "--timeout=0.5",
        "--cache",       folder.path()};
    const Finished finished = run_uriel(arguments, {.environment = {{"PATH", folder.path("bin")}}});
    CHECK(finished.status == 1);
    CHECK_THAT(finished.out, Contains("1 item: 1 unproved"));
    CHECK_THAT(finished.out + finished.err, Contains(message));
    CHECK(run_uriel({"verify", folder.path("a.angel"), "--solver=cvc5", "--cache", folder.path()})
              .status == 0);
}

TEST_CASE("An obligation whose solver stood still is tried again", "[faults][cache]") {
    const TempFolder folder;
    folder.write_script("bin/cvc5", "#!/bin/sh\n[ -e awake ] || exec /bin/sleep 100\necho unsat\n");
    folder.write("a.angel", true_claim("right"));
    const auto status = [&] {
        return run_uriel({"verify", "a.angel", "--solver=cvc5", "--timeout=1", "--cache=kept"},
                         {folder.path(), {{"PATH", folder.path("bin")}}})
            .status;
    };
    CHECK(status() == 1);
    folder.write("awake", "");
    CHECK(status() == 0);
}

TEST_CASE("With one solver missing, uriel says so and uses the other", "[faults]") {
    const TempFolder folder;
    const std::string path = folder.write("a.angel", true_claim("right"));
    const RunOptions without_cvc5{.environment = {{"PATH", folder.path()}}};
    const Finished both = run_uriel({"verify", path}, without_cvc5);
    CHECK(both.status == 0);
    CHECK_THAT(both.err, Contains("warning") && Contains("cvc5"));
    const Finished only = run_uriel({"verify", path, "--solver=cvc5"}, without_cvc5);
    CHECK(only.status == 2);
    CHECK_THAT(only.err, Contains("error") && Contains("cvc5"));
}

TEST_CASE("A run that is ended leaves its proofs, the old report and no process", "[faults]") {
    const int signal = GENERATE(SIGINT, SIGTERM, SIGKILL);
    const TempFolder folder;
    const std::string path = folder.write("work/a.angel", true_claim("right") + hard_claim("hard"));
    const std::string output = folder.write("work/report.json", "the old report");
    Process uriel({build_path("uriel"), "verify", path, "--format=json", "--jobs=1",
                   "--timeout=100", "--output", output, "--cache", folder.path("cache")});
    REQUIRE(eventually([&] {
        return obligations::VerdictTable(folder.path("cache")).count() >= 2 &&
               workers_of(uriel).size() >= 2;
    }));
    kill(uriel.id(), signal);
    CHECK(uriel.wait().status == 128 + signal);
    CHECK(eventually([&] { return workers_of(uriel).empty(); }, 10));
    CHECK(read_file(output) == "the old report");
    CHECK(std::distance(fs::directory_iterator(folder.path("work")), {}) == 2);
    CHECK_THAT(run_uriel({"verify", path, "--only=right", "--timeout=100", "--cache",
                          folder.path("cache")})
                   .out,
               Contains("(1 cached)"));
}

TEST_CASE("An output that cannot be written is an error", "[faults]") {
    const TempFolder folder;
    const std::string text = many_claims(10);
    folder.write("a.angel", text);
    folder.write("old.json", "the old report");
    const std::string command =
        GENERATE("$0 verify a.angel --output missing/report", "$0 verify a.angel --output .",
                 "$0 verify a.angel --output a.angel", "$0 verify a.angel --output /dev/full",
                 "$0 verify a.angel >/dev/full", "$0 verify a.angel >&-",
                 "$0 verify a.angel --emit-smt a.angel/queries",
                 "ulimit -f 1; $0 verify a.angel --no-cache --format json --output old.json",
                 "exec 3> >(:); wait $!; $0 verify a.angel >&3",
                 "exec 3> >(:); wait $!; $0 verify a.angel --format json >&3");
    INFO(command);
    const Finished finished = shell(folder, command);
    CHECK(finished.status == 2);
    CHECK_THAT(finished.err, Catch::StartsWith("uriel: error: "));
    CHECK(read_file(folder.path("a.angel")) == text);
    CHECK(read_file(folder.path("old.json")) == "the old report");
    CHECK(std::distance(fs::directory_iterator(folder.path()), {}) == 2);
}

TEST_CASE("A cache in trouble gives a warning and the right verdicts", "[faults][cache]") {
    const TempFolder folder;
    folder.write("a.angel", many_claims(30) + false_claim("wrong"));
    const std::string trouble =
        GENERATE("mkdir cache; echo rubbish | head -c 5000 - a.angel >cache/verdicts.sqlite",
                 "touch cache", "ulimit -f 8");
    INFO(trouble);
    const Finished finished =
        shell(folder, trouble + "; $0 verify a.angel --cache cache | tail -n 1");
    CHECK(finished.status == 1);
    CHECK_THAT(finished.out, Contains("30 verified, 1 refuted"));
    CHECK_THAT(finished.err, Contains("warning: the cache in cache"));
}

TEST_CASE("Several processes share one cache", "[faults][cache]") {
    const TempFolder folder;
    folder.write("a.angel", many_claims(16));
    const Finished together =
        shell(folder, "seq 4 | xargs -P 4 -I K $0 verify a.angel --cache cache --shard K/4");
    CHECK(together.status == 0);
    CHECK(together.err.empty());
    CHECK_THAT(shell(folder, "$0 verify a.angel --cache cache").out, Contains("(16 cached)"));
}

} // namespace
} // namespace uriel::tests
