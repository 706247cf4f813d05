#include "report/formats.hpp"
#include "report/json/json.hpp"
#include "tests/support/process.hpp"
#include "tests/support/temp_folder.hpp"
#include "tests/support/verify.hpp"

#include <catch2/catch.hpp>

namespace uriel::tests {
namespace {

using Catch::Contains;
using report::Status;

class Course {
public:
    Course() {
        folder_.write("a.angel", R"(
development vacuous var x : Z spec x : [false, x = 1] step law skipIntro() end
lemma plain: 1 < 2
function f(x : Z) : Z
axiom positive: forall x : Z @ f(x) > 0
lemma direct: f(1) > 0
)");
    }

    Finished uriel(const std::vector<std::string>& words, const std::string& input = "") const {
        folder_.write("b.angel", input);
        return run_uriel(words, {.folder = folder_.path()});
    }

private:
    TempFolder folder_;
};

TEST_CASE("Only the items that have what is denied fail", "[deny]") {
    const Course course;
    CHECK(course.uriel({"verify", "a.angel"}).status == 0);
    for (const std::string kinds : {"axioms", "warnings", "warnings,axioms"}) {
        const Finished done =
            course.uriel({"verify", "--deny", kinds, "a.angel", "--format", "json"});
        const report::Report report = report::read_json(done.out);
        CHECK(done.status == 1);
        CHECK(item_named(report, "plain").status == Status::Verified);
        CHECK(item_named(report, "direct").status ==
              (kinds.contains("axioms") ? Status::Failed : Status::Verified));
        CHECK(item_named(report, "vacuous").status ==
              (kinds.contains("warnings") ? Status::Failed : Status::Verified));
    }
    CHECK(course
              .uriel({"verify", "a.angel", "--only", "plain", "--deny", "axioms", "--deny",
                      "warnings"})
              .status == 0);
    for (const std::string slip : {"axiom", "axioms,", ""}) {
        const Finished refused = course.uriel({"verify", "a.angel", "--deny", slip});
        CHECK(refused.status == 2);
        CHECK_THAT(refused.err, Contains("--deny"));
    }
}

TEST_CASE("Each format shows what was denied, also from a stored report", "[deny]") {
    const Course course;
    REQUIRE(course.uriel({"verify", "a.angel", "--format", "json", "--output", "r.json"}).status ==
            0);
    for (const report::Format& format : report::formats()) {
        const std::string name(format.name);
        for (const auto& [command, input] : {std::pair{"verify", "a.angel"}, {"merge", "r.json"}}) {
            INFO(command << " as " << name);
            const Finished done =
                course.uriel({command, input, "--deny", "axioms", "--format", name});
            CHECK(done.status == 1);
            CHECK_THAT(done.out, Contains("failed"));
            CHECK_THAT(done.out,
                       Contains(name == "dot" ? "step direct" : "it trusts axiom positive"));
            CHECK_THAT(done.out, !Contains("verified: lemma direct"));
        }
    }
}

TEST_CASE("Shards that have denied something still merge", "[deny]") {
    const Course course;
    for (const std::string shard : {"1", "2"}) {
        course.uriel({"verify", "a.angel", "--deny", "axioms", "--shard", shard + "/2", "--format",
                      "json", "--output", shard + ".json"});
    }
    const Finished merged = course.uriel({"merge", "1.json", "2.json", "--format", "json"});
    CHECK(merged.status == 1);
    CHECK(item_named(report::read_json(merged.out), "direct").status == Status::Failed);
}

TEST_CASE("Nothing with a hole passes --deny holes", "[deny]") {
    const Course course;
    CHECK(course.uriel({"verify", "a.angel", "--deny", "holes"}).status == 0);
    for (const std::string text :
         {"development d var x : Z spec x : [x = 1] step law assign(x := ?) end",
          "development d var x : Z spec x : [x = 1] step tactic auto() end",
          "triple t var x : N code while x > 0 do x := x - 1 od post x = 0 end"}) {
        CHECK(course.uriel({"verify", "b.angel"}, text).status == 0);
        const Finished denied = course.uriel({"verify", "b.angel", "--deny", "holes"}, text);
        CHECK(denied.status == 1);
        CHECK_THAT(denied.out, Contains("--deny holes: "));
    }
}

} // namespace
} // namespace uriel::tests
