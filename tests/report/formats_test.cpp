#include "report/formats.hpp"
#include "report/json/json.hpp"
#include "report/results/shards.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"

#include <algorithm>
#include <sstream>

#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>
#include <pugixml.hpp>

namespace uriel::report {
namespace {

using Catch::Contains;

const std::string awkward = "<a&b> \"c\" \\N ]]> \x1B[2J";

ItemResult verified_item(const std::string& name) {
    return {.id = "good.angel:" + name,
            .file = "good.angel",
            .kind = "lemma",
            .name = name,
            .line = 1,
            .status = Status::Verified};
}

Report sample() {
    ItemResult wrong{.id = "w",
                     .file = "my file #1.angel",
                     .kind = "development",
                     .name = "divide",
                     .line = 3,
                     .status = Status::Refuted,
                     .warnings = {awkward}};
    wrong.steps = {{.id = "w/1", .line = 5, .status = Status::Verified},
                   {.id = "w/2",
                    .label = "body",
                    .line = 7,
                    .source = "  step body: law assignIV(r := r - b)",
                    .status = Status::Refuted,
                    .refines = "w/1",
                    .depends_on = {"w/2.1", "x"}}};
    wrong.obligations = {{.id = "w/2.1",
                          .step = "w/2",
                          .law = "assignIV",
                          .kind = "the variant decreases",
                          .formula = "r >= b => 0 <= r - b & r - b < r",
                          .status = Outcome::Refuted,
                          .by = "z3",
                          .seconds = 0.25,
                          .conjunct = "r - b < r",
                          .counterexample = {{"r", "1"}, {"b", "0"}},
                          .depends_on = {"x"}}};
    wrong.facts = {
        {.id = "x", .kind = "axiom", .name = awkward, .status = Outcome::Proved, .trusted = true}};
    return {.errors = {{"bad.angel", {2, 4}, awkward, "a line"}},
            .items = {verified_item("easy"), wrong},
            .notices = {"cvc5 is missing"}};
}

std::string written(std::string_view format, const Report& report) {
    std::ostringstream out;
    std::find_if(formats().begin(), formats().end(), [&](const Format& known) {
        return known.name == format;
    })->write(out, report);
    return out.str();
}

std::vector<NamedReport> shards_of(const Report& whole, std::size_t count) {
    std::vector<NamedReport> parts;
    for (std::size_t index = 1; index <= count; ++index) {
        parts.push_back({"part" + std::to_string(index),
                         {.errors = whole.errors,
                          .notices = whole.notices,
                          .shard = Shard{index, count, "digest", whole.items.size()}}});
    }
    for (std::size_t position = 0; position < whole.items.size(); ++position) {
        Report& part = parts[shard_of(position, count) - 1].report;
        part.items.push_back(whole.items[position]);
        part.shard->positions.push_back(position);
    }
    return parts;
}

TEST_CASE("The text report shows the step, the law, the false part and the values", "[report]") {
    Report report = sample();
    report.items[1].warnings = {"its precondition is false"};
    report.items[1].facts[0].name = "choice";
    CHECK(written("text", report) == R"(good.angel:1: verified: lemma easy
my file #1.angel:7: refuted: step body of divide
    7 | step body: law assignIV(r := r - b)
      = law:            assignIV
      = must show:      the variant decreases
      = obligation:     r >= b => 0 <= r - b & r - b < r
      = false part:     r - b < r
      = counterexample: r = 1, b = 0
my file #1.angel:3: note: development divide trusts axiom choice
my file #1.angel:3: warning: development divide: its precondition is false

Undischarged steps:
  my file #1.angel:7: divide, step body (refuted)

1 error. 2 items: 1 verified, 1 refuted. 1 obligation: 1 refuted. 0.00 s
)");
}

TEST_CASE("No format passes on a terminal's control characters", "[report]") {
    for (const Format& format : formats()) {
        INFO(format.name);
        CHECK(written(format.name, sample()).find('\x1B') == std::string::npos);
    }
}

TEST_CASE("The JSON report holds all of a report, and meets its schema", "[report]") {
    Report report = sample();
    report.shard = Shard{2, 3, "digest", 9, {1, 4}};
    const std::string json = written("json", report);
    for (const Format& format : formats()) {
        CHECK(written(format.name, read_json(json)) == written(format.name, report));
    }
    const auto validate = [](const std::string& text) {
        return tests::run(
            {"/usr/bin/python3", "-m", "jsonschema", tests::source_path("docs/report.schema.json")},
            {.input = text});
    };
    const tests::Finished valid = validate(json);
    INFO(valid.err);
    CHECK(valid.status == 0);
    CHECK(validate(std::string(json).replace(json.find("refuted"), 7, "unknown")).status == 1);
}

TEST_CASE("What is not a report is refused", "[report]") {
    const std::string json = written("json", sample());
    const std::string text =
        GENERATE_COPY(as<std::string>(), "", "[]", "{}", "{\"version\":2}",
                      json.substr(0, json.size() / 2), std::string(100'000, '['),
                      std::string(json).replace(json.find("\"error\""), 7, "\"verified\""));
    CHECK_THROWS_AS(read_json(text), MalformedReport);
}

TEST_CASE("SARIF has a located result for each thing to look at", "[report]") {
    const auto log = nlohmann::json::parse(written("sarif", sample()));
    CHECK(log["version"] == "2.1.0");
    const auto& run = log["runs"][0];
    std::vector<std::string> rules;
    for (const auto& result : run["results"]) {
        rules.push_back(result["ruleId"]);
        CHECK(run["tool"]["driver"]["rules"][result["ruleIndex"].get<int>()]["id"] ==
              result["ruleId"]);
    }
    CHECK(rules == std::vector<std::string>{"error", "refuted", "warning", "trusted"});
    const auto& location = run["results"][1]["locations"][0]["physicalLocation"];
    CHECK(location["artifactLocation"]["uri"] == "my%20file%20%231.angel");
    CHECK(location["region"]["startLine"] == 7);
    CHECK_THAT(run["results"][1]["message"]["text"].get<std::string>(), Contains("r = 1, b = 0"));
    CHECK(nlohmann::json::parse(written("sarif", {}))["runs"][0]["results"] ==
          nlohmann::json::array());
}

TEST_CASE("SARIF doubles braces, and has no result without a location", "[report]") {
    const Report report{
        .errors = {{"a.pmm", {1, 1}, "x : {0} \\/ {}"}, {.message = "no item {1}"}}};
    const auto run = nlohmann::json::parse(written("sarif", report))["runs"][0];
    REQUIRE(run["results"].size() == 1);
    CHECK(run["results"][0]["message"]["text"] == "x : {{0}} \\/ {{}}");
    const auto& notification = run["invocations"][0]["toolExecutionNotifications"].at(0);
    CHECK(notification["level"] == "error");
    CHECK(notification["message"]["text"] == "no item {{1}}");
    CHECK(run["invocations"][0]["executionSuccessful"] == false);
}

TEST_CASE("SARIF keeps the gravest results when there are too many, and says so", "[report]") {
    Report report{.items = {verified_item("noisy"), sample().items[1]}};
    report.items[0].warnings.assign(25'000, "w");
    const auto run = nlohmann::json::parse(written("sarif", report))["runs"][0];
    CHECK(run["results"].size() == 20'000);
    CHECK(run["results"].back()["ruleId"] == "refuted");
    CHECK_THAT(run["invocations"].dump(), Contains("5003 left out"));
}

TEST_CASE("JUnit's class is the file's path without its extension", "[report]") {
    const auto [file, name] = GENERATE(table<std::string, std::string>({
        {"proofs/first/division.angel", "proofs.first.division"},
        {"./v1.2/M.impl.POG", "v1_2.M_impl"},
        {"../up.pmm", "up"},
        {"/root/PatchProver", "root.PatchProver"},
        {"", "uriel"},
    }));
    Report report{.errors = {{file, {1, 1}, "bad"}}, .items = {verified_item("easy")}};
    report.items[0].file = file;
    pugi::xml_document document;
    REQUIRE(document.load_string(written("junit", report).c_str()));
    const pugi::xpath_node_set tests = document.select_nodes("//testcase");
    CHECK(tests.size() == 2);
    for (const pugi::xpath_node& test : tests) {
        CHECK(test.node().attribute("classname").value() == name);
        CHECK(test.node().attribute("file").value() == file);
    }
}

TEST_CASE("JUnit counts items as tests", "[report]") {
    pugi::xml_document document;
    REQUIRE(document.load_string(written("junit", sample()).c_str()));
    const pugi::xml_node all = document.child("testsuites");
    CHECK(all.attribute("tests").as_int() == 3);
    CHECK(all.attribute("failures").as_int() == 1);
    CHECK(all.attribute("errors").as_int() == 1);
    CHECK(document.select_nodes("//testcase[@name='easy'][not(*)]").size() == 1);
    CHECK_THAT(document.select_node("//failure").node().text().get(),
               Contains("r = 1, b = 0") && Contains("<a&b> \"c\" \\N ]]>"));
}

TEST_CASE("Graphviz draws the graph, with names as text", "[report]") {
    const tests::Finished drawn = tests::run({"dot", "-Tsvg"}, {.input = written("dot", sample())});
    CHECK(drawn.status == 0);
    CHECK_THAT(drawn.out, Contains("step body") && Contains("&lt;a&amp;b&gt; &quot;c&quot; \\N"));
}

TEST_CASE("Shards are even, also over items that come in a pattern", "[report]") {
    const std::size_t count = GENERATE(1, 2, 3, 7);
    std::vector<std::size_t> all(count);
    std::vector<std::size_t> patterned(count);
    for (std::size_t position = 0; position < 1000 * count; ++position) {
        ++all.at(shard_of(position, count) - 1);
        patterned.at(shard_of(position, count) - 1) += position % count == 0 ? 1 : 0;
    }
    CHECK(all == std::vector<std::size_t>(count, 1000));
    CHECK(*std::max_element(patterned.begin(), patterned.end()) < 1300 / count);
}

TEST_CASE("Only all the shards of one run merge", "[report]") {
    Report whole = sample();
    for (const char* name : {"a", "b", "c", "d", "e"}) {
        whole.items.push_back(verified_item(name));
    }
    std::vector<NamedReport> parts = shards_of(whole, 3);
    CHECK(written("json", merge({parts[2], parts[0], parts[1]})) == written("json", whole));
    CHECK_THROWS_WITH(merge({parts[0], parts[2]}), "missing shard 2/3");
    CHECK_THROWS_WITH(merge({parts[0], parts[1], parts[2], parts[1]}), Contains("2/3 is repeated"));
    CHECK_THROWS_WITH(merge({parts[0], shards_of(whole, 2)[1]}), Contains("is one of 2"));
    CHECK_THROWS_WITH(merge({parts[0], {"whole", whole}}), Contains("not of a shard"));
    parts[1].report.items.pop_back();
    CHECK_THROWS_WITH(merge(parts), Contains("part2 is damaged"));
    parts[1].report.shard->inputs = "other";
    CHECK_THROWS_WITH(merge(parts), Contains("different inputs"));
}

} // namespace
} // namespace uriel::report
