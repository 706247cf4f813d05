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
/// there is a file `lose-N`, and then removes the file unless it is a folder.
class Cluster {
public:
    Cluster() {
        folder.write("it's here/a.angel",
                     true_claim("a", 1) + true_claim("b", 2) + false_claim("c"));
        folder.write("it's here/b.angel", true_claim("a", 3) + true_claim("d", 4));
        folder.write_script("bin/sbatch", R"script(#!/bin/bash
for word; do [[ $word == --array=* ]] && ranges=${word#*=}; done
echo "$ranges" >>submitted
for range in ${ranges//,/ }; do
    for task in $(seq "${range%-*}" "${range#*-}"); do
        if [[ -e lose-$task ]]; then rm "lose-$task"; else SLURM_ARRAY_TASK_ID=$task sh "${!#}"; fi
    done
done >/dev/null 2>&1
echo 42
)script");
        folder.write_script("bin/squeue", "#!/bin/sh\n");
        folder.write_script("bin/scancel", "#!/bin/sh\necho \"$1\" >cancelled\n");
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
