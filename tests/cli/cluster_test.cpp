#include "report/json/json.hpp"
#include "tests/cli/samples.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/verify.hpp"

#include <csignal>
#include <filesystem>

#include <catch2/catch.hpp>

namespace uriel::tests {
namespace {

using Catch::Contains;

/// The items and errors of a report, less their times.
std::string substance(const std::string& json) {
    report::Report report = report::read_json(json);
    std::string text = std::to_string(report.errors.size());
    for (report::ItemResult& item : report.items) {
        for (report::ObligationResult& owed : item.obligations) {
            owed.seconds = 0;
        }
        text += to_json(item);
    }
    return text;
}

/// Inputs, and a stand-in for Slurm that runs an array at once. It loses each task N for which
/// there is a file `lose-N`, and then removes the file unless it is a folder. The file
/// `max-array-size` may hold that setting.
class Cluster {
public:
    Cluster() {
        folder.write("it's here/a.angel",
                     true_claim("a", 1) + true_claim("b", 2) + false_claim("c"));
        folder.write("it's here/b.angel", true_claim("a", 3) + true_claim("d", 4));
        folder.write_script("bin/sbatch", R"script(#!/bin/bash
for word; do
    case $word in
    --array=*) ranges=${word#*=} ;;
    --chdir=*) folder=${word#*=} ;;
    --output=*) log=${word#*=} ;;
    --clusters=*) cluster=";${word#*=}" ;;
    esac
done
if ((${ranges##*[,-]} >= $(cat max-array-size 2>/dev/null || echo 1001))); then
    echo "sbatch: error: Batch job submission failed: Invalid job array specification" >&2
    exit 1
fi
echo "$ranges" >>submitted
for range in ${ranges//,/ }; do
    for task in $(seq "${range%-*}" "${range#*-}"); do
        touch "$folder/${log//%a/$task}"
        if [[ -e lose-$task ]]; then rm "lose-$task"; else SLURM_ARRAY_TASK_ID=$task sh "${!#}"; fi
    done
done >/dev/null 2>&1
echo "42$cluster"
)script");
        folder.write_script("bin/squeue", "#!/bin/sh\n");
        folder.write_script("bin/scancel", "#!/bin/sh\necho \"$*$SCANCEL_STATE\" >>cancelled\n");
    }

    [[nodiscard]] RunOptions options() const {
        return {folder.path(), {{"PATH", folder.path("bin") + ":" + std::getenv("PATH")}}};
    }
    [[nodiscard]] Finished uriel(const std::string& command,
                                 std::vector<std::string> more = {}) const {
        more.insert(more.begin(), {command, "it's here", "--no-cache", "--format=json"});
        return run_uriel(more, options());
    }
    void shard(const std::string& index) const {
        CHECK(uriel("verify", {"--shard", index + "/3", "--output", index + ".json"}).err.empty());
    }

    TempFolder folder;
};

TEST_CASE_METHOD(Cluster, "Shards merge into the report of one run", "[cluster]") {
    for (const char* index : {"1", "2", "3"}) {
        shard(index);
    }
    const std::vector<std::string> merge = {"merge", "3.json", "1.json", "2.json", "--format=json"};
    const Finished merged = run_uriel(merge, options());
    CHECK(merged.status == 1);
    CHECK(substance(merged.out) == substance(uriel("verify").out));
    CHECK(run_uriel({"merge", "1.json", "2.json"}, options()).status == 2);

    folder.write("it's here/b.angel", true_claim("a", 3) + true_claim("d", 5));
    shard("2");
    const Finished stale = run_uriel(merge, options());
    CHECK(stale.status == 2);
    CHECK_THAT(stale.err, Contains("different inputs"));
}

TEST_CASE_METHOD(Cluster, "A lost shard is submitted again", "[cluster]") {
    folder.write("lose-2", "");
    folder.write("lose-4", "");
    const Finished finished = uriel("slurm", {"--shards=4"});
    CHECK(finished.status == 1);
    CHECK(substance(finished.out) == substance(uriel("verify").out));
    CHECK(read_file(folder.path("submitted")) == "1-4\n2,4\n");
}

TEST_CASE_METHOD(Cluster, "A shard that is always lost is an error", "[cluster]") {
    folder.write("lose-2/always", "");
    const Finished finished = uriel("slurm", {"--shards=2", "--retries=1"});
    CHECK(finished.status == 2);
    CHECK(finished.out.empty());
    CHECK_THAT(finished.err, Contains("no report from shard 2 after 2 attempts"));
    CHECK(run({"sh", "-c", "cd uriel-slurm-* && ls *.log"}, options()).out ==
          "attempt-1-shard-1.log\nattempt-1-shard-2.log\nattempt-2-shard-2.log\n");
}

TEST_CASE_METHOD(Cluster, "More shards than an array holds go in several arrays", "[cluster]") {
    folder.write("max-array-size", "4");
    folder.write("lose-2", "");
    const Finished finished = uriel("slurm", {"--shards=7"});
    CHECK(finished.status == 1);
    CHECK(substance(finished.out) == substance(uriel("verify").out));
    CHECK(read_file(folder.path("submitted")) == "1-3\n1-3\n1\n2\n");
}

TEST_CASE_METHOD(Cluster, "Arrays fit Slurm's default, and a refusal cancels those before it",
                 "[cluster]") {
    folder.write_script("bin/sbatch", R"script(#!/bin/bash
for word; do [[ $word == --array=* ]] && echo "${word#*=}" >>submitted; done
(($(wc -l <submitted) < 3)) && wc -l <submitted || { echo over the quota; exit 1; }
)script");
    CHECK_THAT(uriel("slurm", {"--shards=2500"}).err, Contains("over the quota"));
    CHECK(read_file(folder.path("submitted")) == "1-1000\n1-1000\n1-500\n");
    CHECK(read_file(folder.path("cancelled")) == "1\n2\n");
}

TEST_CASE_METHOD(Cluster, "A job is followed on its own cluster, through no filter", "[cluster]") {
    folder.write_script("bin/squeue", R"script(#!/bin/sh
echo "CLUSTER: far"
echo "$1$SQUEUE_STATES$SQUEUE_PARTITION" >>asked
echo 42
)script");
    RunOptions filtered = options();
    filtered.environment.insert(
        {{"SQUEUE_STATES", "R"}, {"SQUEUE_PARTITION", "p"}, {"SCANCEL_STATE", "R"}});
    folder.write("asked", "");
    Process submitter(
        {build_path("uriel"), "slurm", "it's here", "--shards=1", "--sbatch=--clusters=far"},
        filtered);
    REQUIRE(eventually([&] {
        return read_file(folder.path("asked")).starts_with("--clusters=far\n--clusters=far\n");
    }));
    kill(submitter.id(), SIGINT);
    CHECK(submitter.wait().status == 128 + SIGINT);
    CHECK(read_file(folder.path("cancelled")) == "--clusters=far 42\n");
}

TEST_CASE_METHOD(Cluster, "By default each shard has a cache of its own", "[cluster]") {
    RunOptions at_home = options();
    at_home.environment["XDG_CACHE_HOME"] = folder.path("home");
    const auto caches = [&] {
        return run({"sh", "-c", "find . -name verdicts.sqlite | sort"}, at_home).out;
    };
    const std::vector<std::string> slurm = {"slurm", "it's here", "--shards=2", "--format=json"};
    CHECK(report::read_json(run_uriel(slurm, at_home).out).solver_queries > 0);
    CHECK(report::read_json(run_uriel(slurm, at_home).out).solver_queries == 0);
    CHECK(caches() == "./home/uriel/shards/1-of-2/verdicts.sqlite\n"
                      "./home/uriel/shards/2-of-2/verdicts.sqlite\n");
    CHECK(run_uriel({"cache", "clear"}, at_home).status == 0);
    CHECK(run_uriel({"slurm", "it's here", "--shards=2", "--cache=named"}, at_home).status == 1);
    CHECK(caches() == "./named/verdicts.sqlite\n");
}

TEST_CASE_METHOD(Cluster, "Slurm's refusal is passed on", "[cluster]") {
    folder.write_script("bin/sbatch", "#!/bin/sh\necho no such partition >&2; exit 1\n");
    const Finished finished = uriel("slurm", {"--shards=2"});
    CHECK(finished.status == 2);
    CHECK_THAT(finished.err, Contains("no such partition"));
}

TEST_CASE_METHOD(Cluster, "An interruption cancels the job", "[cluster]") {
    folder.write_script("bin/squeue", "#!/bin/sh\necho 42\n");
    Process submitter({build_path("uriel"), "slurm", "it's here", "--shards=1"}, options());
    REQUIRE(eventually([&] { return !submitter.err().empty(); }));
    kill(submitter.id(), SIGINT);
    CHECK(submitter.wait().status == 128 + SIGINT);
    CHECK(read_file(folder.path("cancelled")) == "42\n");
}

} // namespace
} // namespace uriel::tests
