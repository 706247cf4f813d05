#include "driver/status.hpp"
#include "engine/tactics/development.hpp"
#include "ide/extract/extract.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/verify.hpp"

#include <filesystem>

#include <catch2/catch.hpp>

namespace uriel::ide::extract {
namespace {

using Catch::Contains;

const std::string division = R"(-- “Quoted” − as it was typed.
development division
  var a, b, q, r : Z
  spec q, r : [a >= 0 & b > 0, q = a div b & r = a mod b]
  let inv = b > 0 & a = q * b + r & 0 <= r
  step law strPost(inv & not r >= b)
  step law seqComp(inv)  -- the invariant
  step loop: at 2 law iter([r >= b], r)
  step law assign(q, r := 0, a)
  step body: law assignIV(q, r := q + 1, r − b)
end
)";

Extraction extracted(const std::string& text, const Stretch& stretch,
                     const std::string& path = "a.angel") {
    obligations::Prover prover;
    return extract(editing::Document(path, text, {}), text, stretch, prover);
}

TEST_CASE("arguments become parameters, shared between the steps", "[extract]") {
    const Extraction made = extracted(division, {"division", 1, 4, "loop"});
    CHECK(made.text == R"(Tactic loop(mid, guard, assignment, measure)
  law strPost(mid & not guard);
  law seqComp(mid);
  (law assign(assignment) |;| law iter([guard], measure))
end

-- “Quoted” − as it was typed.
development division
  var a, b, q, r : Z
  spec q, r : [a >= 0 & b > 0, q = a div b & r = a mod b]
  let inv = b > 0 & a = q * b + r & 0 <= r
  -- the invariant
  step tactic loop(inv, r >= b, (q, r := 0, a), r)
  step body: law assignIV(q, r := q + 1, r − b)
end
)");
}

TEST_CASE("an extracted tactic derives another program", "[extract]") {
    const tests::TempFolder folder;
    const std::string file = folder.write("a.angel", division);
    const tests::Finished run = tests::run_uriel({"tactic", "extract", file, "division", "--to",
                                                  "body", "--name", "loop", "--output", file});
    REQUIRE(run.status == 0);
    CHECK(worst_status(tests::verify_file(file)) == report::Status::Verified);
    const report::Report report = tests::verify_text(run.out + R"(
        development root
          var n, s : Z
          spec s : [n >= 0, s * s <= n < (s + 1) * (s + 1)]
          step tactic loop(0 <= s & s * s <= n, (s + 1) * (s + 1) <= n, s := 0, n - s, s := s + 1)
        end)");
    CHECK(tests::item_named(report, "root").status == report::Status::Verified);
}

TEST_CASE("steps on separate specifications are reached from the whole program", "[extract]") {
    const Extraction made = extracted(division, {"division", 3, 4, "both"});
    CHECK(made.step == "step at program tactic both((q, r := 0, a), r >= b, r)");
    CHECK(extracted(division, {"division", 3, 3, "one"}).step == "step at 2 tactic one(r >= b, r)");
}

TEST_CASE("a `let` that mentions a new local is expanded, and stays if it is needed", "[extract]") {
    const std::string text = R"(development d
  var x : Z
  spec x : [x = 2]
  step law varInt(t : Z)
  let one = (t = 1)
  let both = one & t > 0
  step law seqComp(both)
  step law assign(t := 1)
  step law weakPre(one)
end
)";
    CHECK_THAT(extracted(text, {"d", 1, 3, "made"}).text, Contains(R"(
  step tactic made(t : Z, t = 1 & t > 0, t := 1)
  let one = (t = 1)
  step law weakPre(one)
)"));
}

TEST_CASE("what cannot be extracted is refused, with the reason", "[extract]") {
    CHECK_THROWS_WITH(extracted(division, {"other", 1, 1, "t"}),
                      Contains("no development `other`"));
    CHECK_THROWS_WITH(extracted(division, {"division", 2, 6, "t"}), Contains("of the 5"));
    CHECK_THROWS_WITH(extracted(division, {"division", 3, 2, "t"}), Contains("no stretch"));
    CHECK_THROWS_WITH(extracted(division, {"division", 1, 2, "t() end"}), Contains("not a name"));
    CHECK_THROWS_WITH(extracted(division, {"division", 1, 2, "try"}), Contains("already"));
    CHECK_THROWS_WITH(
        extracted("development d var x : Z spec x : [true] step fail end", {"d", 1, 1, "t"}),
        Contains("step 1, at line 1, fails"));
}

TEST_CASE("every example is made a tactic, whole and by halves", "[extract]") {
    std::size_t stretches = 0;
    for (const auto& entry :
         std::filesystem::recursive_directory_iterator(tests::source_path("examples"))) {
        const std::string path = entry.path();
        const std::string text = path.ends_with(".angel") ? tests::read_file(path) : "";
        const editing::Document document(path, text, {});
        for (const frontend::angel::NamedItem& item : document.module().items) {
            const auto development = item.as<engine::Development>();
            const std::size_t steps = development ? development->steps.size() : 0;
            if (steps == 0) {
                continue;
            }
            for (const auto& [first, last] :
                 {std::pair<std::size_t, std::size_t>{1, steps}, {steps / 2 + 1, steps}}) {
                INFO(path << ": " << item.name << " from step " << first);
                CHECK_NOTHROW(extracted(text, {item.name, first, last, "made"}, path));
                ++stretches;
            }
        }
    }
    CHECK(stretches > 0);
}

} // namespace
} // namespace uriel::ide::extract
