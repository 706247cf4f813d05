#include "report/json/json.hpp"
#include "tests/support/process.hpp"
#include "tests/support/temp_folder.hpp"
#include "tests/support/verify.hpp"

#include <filesystem>
#include <fstream>
#include <sstream>

#include <catch2/catch.hpp>

namespace uriel::tests {
namespace {

using Catch::Contains;
using report::Status;

constexpr const char* text_with_holes = R"(-- The heading stays.
triple counts
  const n : N
  var k, s : Z
  code k, s := 0, 0;
       while k < n do k, s := k + 1, s + 2 od; -- and so does this
       do k > 0 -> k := k - 1 od
  post s = 2 * n
end

development adds
  const n : N
  const a : array[n] of Z
  var s, m : Z
  spec s, m : [m = 3 * (n + 1) & s = sum{i : Z | 0 <= i < n @ a[i]}]
  step law seqCompCarry(m = 3 * (n + 1), m)
  step rest: at 2 law contractFrame(m)
  step last: at 2 tactic auto()
  step law assign(m := 3 * ?)
end

development within
  const x, y : Z
  var m : Z
  spec m : [m = max(x, y)]
  step law alt([x >= y, y >= x]); |if| auto |[]| tactic auto() |fi|
end
)";

class Desk {
public:
    explicit Desk(const std::string& text) { write("a.angel", text); }

    void write(const std::string& name, const std::string& text) const {
        folder_.write(name, text);
    }
    [[nodiscard]] std::filesystem::path path(const std::string& name) const {
        return std::filesystem::path(folder_.path()) / name;
    }
    [[nodiscard]] std::string read(const std::string& name) const {
        return (std::ostringstream() << std::ifstream(path(name), std::ios::binary).rdbuf()).str();
    }
    Finished uriel(const std::vector<std::string>& words) const {
        return run_uriel(words, {.folder = folder_.path()});
    }
    [[nodiscard]] report::Report report(std::vector<std::string> words) const {
        words.insert(words.end(), {"--format", "json"});
        return report::read_json(uriel(words).out);
    }

private:
    TempFolder folder_;
};

std::vector<std::string> fillings_in(const report::Report& report) {
    std::vector<std::string> all;
    for (const report::ItemResult& item : report.items) {
        for (const engine::Hole& hole : item.holes) {
            all.push_back(hole.filling);
        }
    }
    return all;
}

TEST_CASE("What fill writes verifies with no hole, and keeps the rest of the text", "[holes]") {
    const Desk desk(text_with_holes);
    const Finished filled = desk.uriel({"fill", "a.angel"});
    REQUIRE(filled.status == 0);
    CHECK(desk.read("a.angel") == text_with_holes);
    for (const char* part :
         {"-- The heading stays.\n", "-- and so does this\n", "variant n - k\n",
          "m := 3 * (n + 1))", "step last: at 2 law varInt(k : Z)\n  step at 2 law ",
          "|if| (law assign(m := max(x, y))) |[]|"}) {
        CHECK_THAT(filled.out, Contains(part));
    }
    desk.write("b.angel", filled.out);
    CHECK(desk.uriel({"verify", "b.angel", "--deny", "holes"}).status == 0);
    CHECK(desk.uriel({"fill", "b.angel"}).out == filled.out);
}

TEST_CASE("fill --write keeps line ends and signs, and leaves what it cannot fill", "[holes]") {
    const Desk desk(
        "development d var x : Z spec x : [x ≥ 1] step law assign(x := ?) end -- “so”\r\n"
        "development e var x : Z spec x : [x < x] step law assign(x := ?) end\r\n");
    const Finished done = desk.uriel({"fill", "a.angel", "--write"});
    CHECK(done.status == 1);
    CHECK(done.out.empty());
    CHECK_THAT(done.err, Contains("a.angel:2:") && Contains("nothing was found"));
    CHECK(desk.read("a.angel") ==
          "development d var x : Z spec x : [x ≥ 1] step law assign(x := 1) end -- “so”\r\n"
          "development e var x : Z spec x : [x < x] step law assign(x := ?) end\r\n");
    desk.write("b.angel", "lemma l: 1 < ?\n");
    const Finished refused = desk.uriel({"fill", "b.angel", "--write"});
    CHECK(refused.status == 2);
    CHECK_THAT(refused.err, Contains("b.angel:1:14") && Contains("a hole `?` may stand only"));
}

TEST_CASE("fill keeps the comments within a step that it replaces", "[holes]") {
    const Desk desk("development d var x : Z spec x : [x = 1]\nstep tactic -- one\n"
                    "auto( -- two\n) -- three\nend\n");
    CHECK(desk.uriel({"fill", "a.angel"}).out ==
          "development d var x : Z spec x : [x = 1]\nstep law assign(x := 1) -- one\n"
          " -- two\n -- three\nend\n");
}

TEST_CASE("A hole in a tactic is filled for each use, and written only if they agree", "[holes]") {
    const Desk desk(R"(Tactic guess() law assign(x := ?) end
development d var x : Z spec x : [x = 1] step tactic guess() end
development e var x : Z spec x : [x = 2] step tactic guess() end
)");
    CHECK(fillings_in(desk.report({"verify", "a.angel"})) == std::vector<std::string>{"1", "2"});
    CHECK_THAT(desk.uriel({"fill", "a.angel"}).err, Contains("several ways"));
}

TEST_CASE("Fillings are the same in each run, and the cache spares the search", "[holes]") {
    const Desk desk(text_with_holes);
    const report::Report first = desk.report({"verify", "a.angel", "--cache", "c"});
    const report::Report again = desk.report({"verify", "a.angel", "--cache", "c"});
    CHECK(worst_status(first) == Status::Verified);
    CHECK(fillings_in(first).size() == 8);
    CHECK(fillings_in(again) == fillings_in(first));
    CHECK(again.solver_queries == 0);
    CHECK(fillings_in(desk.report({"verify", "a.angel", "--no-cache", "--jobs", "1"})) ==
          fillings_in(first));
    CHECK_THAT(desk.uriel({"verify", "a.angel", "--cache", "c", "--format", "html"}).out,
               Contains("Found at line 6"));
}

TEST_CASE("check takes the fillings beside the certificates, and never searches", "[holes]") {
    const Desk desk(text_with_holes);
    REQUIRE(desk.uriel({"verify", "a.angel", "--certify", "proofs"}).status == 0);
    const std::vector<std::string> check{"check", "a.angel", "--certificates", "proofs"};
    CHECK(desk.uriel(check).status == 0);
    for (const char* damage : {"0\n", "law skipIntro()\n", "((\n", "true\n0\ntrue\n0\n", ""}) {
        for (const auto& entry : std::filesystem::directory_iterator(desk.path("proofs"))) {
            if (entry.path().extension() == ".fill") {
                std::ofstream(entry.path()) << damage;
            }
        }
        for (const report::ItemResult& item : desk.report(check).items) {
            CHECK(item.status == Status::Unproved);
        }
    }
    CHECK_THAT(desk.uriel(check).out, Contains("`check` does not search"));
}

TEST_CASE("A weak invariant is refuted, with the conjunct that mends it", "[holes]") {
    const Desk desk(R"(
triple weak const n : N var k, s : Z
  code k, s := 0, 0; while k < n invariant s = 2 * k variant n - k do k, s := k + 1, s + 2 od
  post s = 2 * n
end
development derived const n : N var k, s, d : Z
  spec k, s, d : [s = n * n]
  step law seqComp(k <= n & s = k * k)
  step law assign(k, s, d := 0, 0, 1)
  step law iter([k /= n], n - k)
  step law assign(k, s, d := k + 1, s + d, d + 2)
end
triple wrong const n : N var k, s : Z
  code k, s := 0, 0; while k < n invariant s = k variant n - k do k, s := k + 1, s + 2 od
  post s = 2 * n
end
)");
    CHECK_THAT(desk.uriel({"verify", "a.angel", "--only", "weak"}).out,
               Contains("refuted") && Contains("`k <= n` would mend it"));
    CHECK_THAT(desk.uriel({"verify", "a.angel", "--only", "derived"}).out,
               Contains("refuted") && Contains("`d = 2 * k + 1` would mend it"));
    CHECK_THAT(desk.uriel({"verify", "a.angel", "--only", "wrong"}).out,
               Contains("refuted") && !Contains("mend"));
}

TEST_CASE("A value that needs a new variable says which invariant that should keep", "[holes]") {
    const Desk desk(R"(
development segments const n : N const a : array[n] of Z var r : Z
  spec r : [r = max{p, q : Z | 0 <= p <= q <= n @ sum{i : Z | p <= i < q @ a[i]}}]
  step law varInt(k : Z)
  step law seqComp(0 <= k <= n & r = max{p, q : Z | 0 <= p <= q <= k @ sum{i : Z | p <= i < q @ a[i]}})
  step law assign(k, r := 0, 0)
  step law iter([k /= n], n - k)
  step law assign(k, r := k + 1, ?)
end
)");
    const Finished done = desk.uriel({"verify", "a.angel"});
    CHECK(done.status == 1);
    CHECK_THAT(done.out,
               Contains("`t = max{p : Z | 0 <= p <= k @ sum{i : Z | p <= i < k @ a[i]}}`"));
}

} // namespace
} // namespace uriel::tests
