#include "report/json/json.hpp"
#include "tests/cli/samples.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/verify.hpp"

#include <algorithm>
#include <filesystem>
#include <set>

#include <catch2/catch.hpp>

namespace uriel::tests {
namespace {

namespace fs = std::filesystem;
using Catch::Contains;
using report::Status;

std::vector<std::string> names_in(const report::Report& report) {
    std::vector<std::string> names;
    for (const report::ItemResult& item : report.items) {
        names.push_back(item.name);
    }
    return names;
}

/// Runs a shell command with a terminal for its streams, and returns what the terminal got.
std::string on_terminal(const std::string& command, const TempFolder& folder,
                        const std::string& no_colour) {
    return run({"script", "-qec", command, "/dev/null"},
               {.folder = folder.path(),
                .environment = {{"URIEL", build_path("uriel")},
                                {"TERM", "xterm"},
                                {"SHELL", "/bin/sh"},
                                {"NO_COLOR", no_colour}}})
        .out;
}

TEST_CASE("The exit status is that of the worst file, and a bad one stops no other", "[verify]") {
    const TempFolder folder;
    folder.write("true.angel", true_claim("right"));
    folder.write("false.angel", false_claim("wrong"));
    folder.write("empty.angel", "");
    folder.write("comment.angel", "\n-- nothing yet\n");
    folder.write("binary.angel", std::string("\1\2\0\0\3\0\0\4\5\6\7", 11));
    folder.write("malformed.angel", "lemma a: 1 + = 2");
    folder.write("notes.txt", true_claim("unread"));
    folder.write("bare/readme", "");
    CHECK(run_uriel({"verify", "true.angel"}, {folder.path()}).status == 0);
    CHECK(run_uriel({"verify", "true.angel", "false.angel"}, {folder.path()}).status == 1);
    for (const std::string bad : {"missing.angel", "empty.angel", "comment.angel", "binary.angel",
                                  "malformed.angel", "notes.txt", "bare"}) {
        const Finished finished = run_uriel({"verify", bad, "true.angel"}, {folder.path()});
        CHECK(finished.status == 2);
        CHECK_THAT(finished.err, Catch::StartsWith(bad + ":1:") && Contains(": error: "));
        CHECK_THAT(finished.out, Contains("verified: development right") && Contains("1 error."));
    }
}

TEST_CASE("A folder gives each of its inputs once, in order, whatever their names", "[verify]") {
    const TempFolder folder;
    folder.write("b/-é 'x' $y\n\xFF.ANGEL", true_claim("second"));
    folder.write("a.Angel", true_claim("first"));
    folder.write("._a.angel", "the Finder's data");
    fs::create_directory_symlink(folder.path(), folder.path("b/loop"));
    const report::Report report = verify_file(folder.path(), {folder.path("a.Angel")});
    CHECK(report.errors.empty());
    CHECK(names_in(report) == std::vector<std::string>{"first", "second"});
}

TEST_CASE("An imported item is reported once, among however many files", "[verify]") {
    const TempFolder folder;
    folder.write("base/lemmas.angel", "lemma shared: 1 < 2\n");
    for (int file = 0; file < 40; ++file) {
        folder.write("users/" + std::to_string(file) + ".angel",
                     "import \"../base/lemmas.angel\"\nlemma own: 2 < 3\n");
    }
    const auto names =
        names_in(verify_file(folder.path(GENERATE(as<std::string>(), "users", "")), {"--jobs=1"}));
    CHECK(std::count(names.begin(), names.end(), "shared") == 1);
    CHECK(names.size() == 41);
}

TEST_CASE("A path in brackets is no list", "[verify]") {
    const TempFolder folder;
    folder.write("[a,b]/c.angel", true_claim("right"));
    CHECK(run_uriel({"verify", "[a,b]"}, {folder.path()}).status == 0);
}

TEST_CASE("--only picks items by name", "[verify]") {
    const std::string text = true_claim("a") + false_claim("b") + true_claim("c");
    CHECK(names_in(verify_text(text, "x.angel", {"--only", "c", "--only", "a"})) ==
          std::vector<std::string>{"a", "c"});
    CHECK_THAT(verify_text(text, "x.angel", {"--only", "d"}).errors.at(0).message,
               Contains("no item is named 'd'"));
}

TEST_CASE("An option's bad value is refused before any work", "[verify]") {
    const std::string option =
        GENERATE("--jobs=0", "--jobs=two", "--timeout=-1", "--timeout=nan", "--shard=0/2",
                 "--shard=3/2", "--shard=1", "--shard=1/2x", "--solver=vampire");
    const Finished finished = run_uriel({"verify", "missing.angel", option});
    CHECK(finished.status == 2);
    CHECK_THAT(finished.err,
               Catch::StartsWith("uriel: error: " + option.substr(0, option.find('=')) + " takes"));
}

TEST_CASE("What leans on an unproved import is unproved, and names it", "[verify]") {
    const TempFolder folder;
    const std::string function =
        "function f(n : N) : N = if n = 0 then 1 else f(n - 1) + n decreases n\n";
    const std::string hard = "forall n : N @ f(n) * f(n) /= 1000003 * 1000033 + f(n + 1)\n";
    const bool trusted = GENERATE(false, true);
    folder.write("base.angel", function + (trusted ? "axiom hard: " : "lemma hard: ") + hard);
    const report::Report report =
        verify_file(folder.write("top.angel", "import \"base.angel\"\nlemma again: " + hard),
                    {"--timeout=1.5"});
    const report::ItemResult& item = item_named(report, "again");
    CHECK(item.status == (trusted ? Status::Verified : Status::Unproved));
    const auto fact = std::find_if(item.facts.begin(), item.facts.end(),
                                   [](const auto& reached) { return reached.name == "hard"; });
    REQUIRE(fact != item.facts.end());
    CHECK(fact->trusted == trusted);
    CHECK_THAT(item.steps.at(0).depends_on, Catch::VectorContains(fact->id));
    const auto& notes = item.obligations.at(0).notes;
    CHECK(std::count(notes.begin(), notes.end(), "it leans on lemma hard, which is unproved") ==
          (trusted ? 0 : 1));
}

TEST_CASE("Contradictory assumptions verify with a warning", "[verify]") {
    const report::Report report =
        verify_text(claim("vacuous", "x > y & y > x", "x = 7") + true_claim("sound"));
    CHECK(item_named(report, "vacuous").status == Status::Verified);
    CHECK(item_named(report, "vacuous").warnings.size() == 1);
    CHECK(item_named(report, "sound").warnings.empty());
}

TEST_CASE("Code that uses a hidden constant verifies with a warning", "[verify]") {
    const report::Report report = verify_text("const n : Z\nlet k = n\n"
                                              "development hides var x, n : Z spec x : [x = k]\n"
                                              "  step law assign(x := k)\nend\n");
    const auto& item = item_named(report, "hides");
    CHECK(item.status == Status::Verified);
    REQUIRE(item.warnings.size() == 1);
    CHECK_THAT(item.warnings[0], Contains("the constant `n`"));
}

TEST_CASE("A name that only a Lucid claim mentions gets a warning", "[verify]") {
    const report::Report report = verify_text("lucid slip output = 4 claim ouput = 4 end\n");
    REQUIRE(item_named(report, "slip").warnings.size() == 1);
    CHECK_THAT(item_named(report, "slip").warnings[0], Contains("`ouput`"));
}

TEST_CASE("A real report meets the schema, and its ids are unique", "[verify]") {
    const TempFolder folder;
    folder.write("a.angel",
                 "function f(n : N) : N = n + 1\nlemma l: f(1) > 0\n" + true_claim("same"));
    folder.write("b.angel", false_claim("same"));
    folder.write("c.angel", "lemma");
    const std::string json = run_uriel({"verify", folder.path(), "--format", "json"}).out;
    CHECK(run({"/usr/bin/python3", "-m", "jsonschema", source_path("docs/report.schema.json")},
              {.input = json})
              .status == 0);
    std::set<std::string> ids;
    for (const report::ItemResult& item : report::read_json(json).items) {
        for (const report::ObligationResult& owed : item.obligations) {
            CHECK(ids.insert(owed.id).second);
        }
    }
    CHECK(ids.size() >= 4);
}

TEST_CASE("Colour and the progress bar are for terminals only", "[verify]") {
    const TempFolder folder;
    folder.write("a.angel", hard_claim("slow"));
    const std::string command = "\"$URIEL\" verify a.angel --timeout 0.3";
    CHECK_THAT(on_terminal(command, folder, ""),
               Contains("\x1B[1;33munproved") && Contains("/1 items"));
    CHECK_THAT(on_terminal(command, folder, "1"), Contains("unproved") && !Contains("\x1B"));
    CHECK_THAT(on_terminal(command + " 2>&1 | cat", folder, ""),
               Contains("unproved") && !Contains("\x1B"));
}

TEST_CASE("A second run asks no solver, and an edit proves only what it touched",
          "[verify][cache]") {
    const TempFolder folder;
    const auto verify = [&](const std::string& text) {
        const std::string path = folder.write("a.angel", text);
        return report::read_json(
            run_uriel({"verify", path, "--format", "json", "--cache", folder.path("cache")}).out);
    };
    const report::Report first = verify(true_claim("a") + false_claim("b"));
    CHECK(first.solver_queries > 0);
    const report::Report second = verify(false_claim("b") + true_claim("renamed"));
    CHECK(second.solver_queries == 0);
    CHECK(second.items[0].obligations[0].counterexample ==
          first.items[1].obligations[0].counterexample);
    const report::Report edited =
        verify(true_claim("a") + true_claim("b", 2) + claim("c", "z > 0 & x > y", "x * x > y * z"));
    CHECK(edited.items[0].obligations[0].cached);
    CHECK_FALSE(edited.items[1].obligations[0].cached);
    CHECK(edited.items[2].status == Status::Refuted);

    const auto cache = [&](std::vector<std::string> words) {
        words.insert(words.begin(), {"cache", "--cache", folder.path("cache")});
        return run_uriel(words).out;
    };
    CHECK_THAT(cache({}), Contains("schema:   1") && !Contains("verdicts: 0"));
    CHECK_THAT(cache({"prune"}), Contains("Removed 0 verdicts"));
    CHECK_THAT(cache({"prune", "--older-than", "0"}), Contains("; 0 left"));
    CHECK(verify(true_claim("a")).solver_queries > 0);
    cache({"clear"});
    CHECK_THAT(cache({"show"}), Contains("verdicts: 0"));
}

TEST_CASE("A cached proof falls with the fact that it leaned on", "[verify][cache]") {
    const TempFolder folder;
    const auto status = [&](const std::string& definition) {
        const std::string path =
            folder.write("a.angel", definition + "\n" + claim("user", "x > y", "f(x) > f(y)"));
        return item_named(report::read_json(run_uriel({"verify", path, "--format", "json",
                                                       "--cache", folder.path()})
                                                .out),
                          "user")
            .status;
    };
    CHECK(status("function f(n : Z) : Z = 2 * n") == Status::Verified);
    CHECK(status("function f(n : Z) : Z = 0 * n") == Status::Refuted);
    CHECK(status("function f(n : Z) : N = 2 * n") == Status::Unproved);
}

TEST_CASE("--watch verifies again when an import is saved", "[verify]") {
    const TempFolder folder;
    folder.write("base.angel", "const c : Z where c > 0\n");
    const std::string path =
        folder.write("top.angel", "import \"base.angel\"\nlemma positive: c >= 1\n");
    const Process watcher({build_path("uriel"), "verify", path, "--watch"});
    REQUIRE(eventually([&] { return watcher.err().find("Watching") != std::string::npos; }));
    CHECK_THAT(watcher.out(), Contains("verified: lemma positive"));
    fs::rename(folder.write("draft", "const c : Z where c < 0\n"), folder.path("base.angel"));
    CHECK(eventually(
        [&] { return watcher.out().find("refuted: lemma positive") != std::string::npos; }));
}

TEST_CASE("--watch verifies again when a missing import appears", "[verify]") {
    const TempFolder folder;
    const std::string path =
        folder.write("top.angel", "import \"base.angel\"\nlemma positive: c >= 1\n");
    const Process watcher({build_path("uriel"), "verify", path, "--watch"});
    REQUIRE(eventually([&] { return watcher.err().find("Watching") != std::string::npos; }));
    folder.write("base.angel", "const c : Z where c > 0\n");
    CHECK(eventually(
        [&] { return watcher.out().find("verified: lemma positive") != std::string::npos; }));
}

} // namespace
} // namespace uriel::tests
