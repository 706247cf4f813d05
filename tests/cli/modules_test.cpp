#include "report/json/json.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/verify.hpp"

#include <algorithm>

#include <catch2/catch.hpp>

namespace uriel::tests {
namespace {

using Catch::Contains;
using report::Status;

std::string sample(const std::string& name) {
    return source_path("tests/cases/modules/" + name + ".angel");
}

Finished on_sample(const std::string& command, const std::string& name,
                   std::vector<std::string> rest) {
    rest.insert(rest.begin(), {command, sample(name), "--no-cache"});
    return run_uriel(std::move(rest));
}

/// A client and its library, verified again and again with one cache.
class Project {
public:
    Project() {
        folder_.write("client.angel", "import \"library.angel\" as lib\n"
                                      "triple client var x, y : Z pre x > 3\n"
                                      "  code lib.grow(x, y) post y * y > 9 end\n");
    }

    report::ItemResult client_with(const std::string& library) {
        folder_.write("library.angel", library);
        const Finished ran =
            run_uriel({"verify", folder_.path("client.angel"), "--format", "json"},
                      {.environment = {{"XDG_CACHE_HOME", folder_.path("cache")}}});
        return item_named(report::read_json(ran.out), "client");
    }

private:
    TempFolder folder_;
};

std::string grow(const std::string& code, const std::string& post = "r > v") {
    return "procedure grow(val v : Z; res r : Z) code " + code + " post " + post + " end\n";
}

TEST_CASE("editing a procedure's body proves no client again, and no verdict goes stale") {
    Project project;
    const report::ItemResult first = project.client_with(grow("r := v + 1"));
    CHECK(first.status == Status::Verified);
    REQUIRE(first.facts.size() == 1);
    CHECK(first.facts[0].kind == "procedure");
    CHECK(first.facts[0].name == "lib.grow");

    const report::ItemResult again = project.client_with(grow("r := v + 2"));
    CHECK(again.status == Status::Verified);
    CHECK(std::ranges::all_of(again.obligations, [](const report::ObligationResult& owed) {
        return owed.cached || !owed.depends_on.empty();
    }));
    CHECK(project.client_with(grow("r := v")).status == Status::Unproved);
    CHECK(project.client_with(grow("r := v", "r <= v")).status == Status::Refuted);
    CHECK(project.client_with(grow("r : [r > v]")).status == Status::Incomplete);
    CHECK(project.client_with(grow("r := v + 1")).status == Status::Verified);
}

TEST_CASE("a caller lists the axioms that its callees lean on, however far down") {
    const report::Report report = verify_text(R"(
function f(x : Z) : Z
axiom positive: forall x : Z @ f(x) > 0
procedure inner(res r : Z) code r := 0 post r < f(1) end
procedure outer(res r : Z) code inner(r) post r < f(1) end
triple client var y : Z code outer(y) post y < f(1) end
)");
    const report::ItemResult& client = item_named(report, "client");
    CHECK(client.status == Status::Verified);
    CHECK(report::trusted_by(client) == std::vector<std::string>{"axiom positive"});
}

TEST_CASE("a step that touches a module's state is an error at that step") {
    const TempFolder folder;
    const Finished ran = run_uriel({"verify", folder.write("input.angel", R"(module M var n : N end
development d uses M spec n : [n = 0]
  step law assign(n := 0)
end
)")});
    CHECK(ran.status == 2);
    CHECK_THAT(ran.err, Contains("input.angel:3:") && Contains("`n` is hidden in module `M`"));
}

TEST_CASE("a file on disk comes before the standard library") {
    const TempFolder folder;
    folder.write("std/arrays.angel", "const own : N\n");
    const std::string file =
        folder.write("a.angel", "import \"std/arrays.angel\"\nlemma l: own >= 0\n");
    CHECK(run_uriel({"verify", file}).status == 0);
}

TEST_CASE("run takes procedures and clients") {
    CHECK(on_sample("run", "library", {"reverse", "a=[1,2,3]", "l=0", "h=3"}).out ==
          "a = [3, 2, 1]\nl = 0\nh = 3\n");
    CHECK_THAT(on_sample("run", "recursion", {"ackermann", "x=2", "y=3"}).out, Contains("r = 9\n"));
    CHECK(on_sample("run", "client", {"rotate", "a=[1,2,3]", "k=1"}).out == "a = [2, 3, 1]\n");
    CHECK(on_sample("run", "stack", {"reverse_by_stack", "capacity=5", "A=[1,2,3]"}).out ==
          "b = [3, 2, 1]\n");
    CHECK(on_sample("run", "layers", {"stack_is_its_own"}).out == "a = 3\nb = 0\n");
    const Finished unserved = on_sample("run", "wrong", {"root_of_two"});
    CHECK(unserved.status == 2);
    CHECK_THAT(unserved.err, Contains("no verified refinement of module `Oracle`"));
}

TEST_CASE("test runs sequences of calls on a refinement, and shrinks one that fails") {
    CHECK(on_sample("test", "ring_buffer", {"Ring", "--count", "20"}).status == 0);
    CHECK(on_sample("test", "witness", {"Pendulum", "--count", "5"}).status == 0);
    CHECK_THAT(on_sample("test", "wrong", {"ResetsOnReading"}).out,
               Contains("calls: initially; up; read(v); read(v)\n"));
    CHECK_THAT(on_sample("test", "wrong", {"Saturating"}).out,
               Contains("calls: initially; up; up; up; up; read(v)\n"));
    CHECK_THAT(on_sample("test", "wrong", {"StandsStill", "--count", "5"}).out,
               Contains("calls: initially; issue(t)\n") && Contains("is coupled with that"));
    CHECK_THAT(on_sample("test", "layers", {"Breaks"}).out, Contains("calls: initially; zero\n"));
}

TEST_CASE("test judges a client's postcondition through the coupling") {
    CHECK_THAT(on_sample("test", "wrong", {"counts_below_zero"}).out, Contains("FAILED"));
    CHECK_THAT(on_sample("test", "layers", {"pushes_one_too_few"}).out, Contains("FAILED"));
    CHECK(on_sample("test", "layers", {"state_changes_in_a_loop"}).status == 1);
    CHECK(on_sample("test", "stack", {"last_in_first_out", "--count", "20"}).status == 0);
}

TEST_CASE("test checks the precondition of each call") {
    const TempFolder folder;
    const std::string file = folder.write("input.angel", R"(
procedure halve(val n : Z; res h : Z) pre n mod 2 = 0 code h := n div 2 post 2 * h = n end
procedure careless(val x : Z; res y : Z) code
  halve(x, y)
post true end
)");
    CHECK_THAT(run_uriel({"test", file, "careless"}).out,
               Contains("input.angel:4: the precondition of a call does not hold"));
}

TEST_CASE("a variable that is passed in and out keeps its value where the callee can see it") {
    const TempFolder folder;
    const std::string file = folder.write("input.angel", R"(
triple t var s : seq of N; n : N code
  [[ proc peek = (n := length(s)) @
  [[ proc grow = (val-res u : seq of N @ u := u ++ [1]; peek) @ grow(s) ]] ]]
post true end
)");
    CHECK(run_uriel({"run", file, "t", "s=[5,5]", "n=0"}).out == "s = [5, 5, 1]\nn = 2\n");
}

TEST_CASE("show prints each calculated statement") {
    CHECK_THAT(on_sample("show", "wrong", {"Plain"}).out,
               Contains("module Plain refines Counter") && Contains("n : [n = n0 + 1]\n\n≼") &&
                   Contains("v, c : [c = n, v = n & c = n]"));
}

} // namespace
} // namespace uriel::tests
