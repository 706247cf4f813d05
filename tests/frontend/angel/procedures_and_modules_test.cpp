#include "tests/support/angel.hpp"

#include <catch2/catch.hpp>

namespace uriel::tests {
namespace {

/// It takes lines 1 to 6.
const std::string counter = R"(module Counter
  var n : N
  initially n = 0
  procedure up spec n : [n = n0 + 1] end
  procedure read(res v : N) spec v : [v = n] end
end
)";

const std::string all_parts = "initially end procedure up end procedure read end end\n";

struct Fault {
    std::string text; ///< from line 7 on
    int line;
    std::string message;
};

TEST_CASE("each fault in a procedure, a module or a client has a message at its place") {
    const Fault fault = GENERATE(values<Fault>({
        {"module R refines Counter\ninitially end\nprocedure up end\nend", 7, "leaves out `read`"},
        {"module R refines Counter\nprocedure down end\nend", 8, "unknown procedure `down`"},
        {"module R refines Counter\nprocedure up end\nprocedure up end\nend", 9, "already refined"},
        {"module R refines Counter\nvar n : Z\n" + all_parts, 8, "may not have its name"},
        {"module R refines Counter\nvar v : Z\n" + all_parts, 9, "name of a module's variable"},
        {"module R refines Counter\nprocedure read(res v : Z) end\nend", 8, "has the parameters"},
        {"module R refines Counter\nprocedure read\nwitness n := 0 end\nend", 9, "of the frame"},
        {"module R refines Counter\nprocedure up\nwitness n := n + 1 end\nend", 9,
         "old one is `n0`"},
        {"module R refines Counter\ninitially witness n := n0 end\nend", 8, "before the first"},
        {"module R refines Counter\nprocedure read code v := n end\nprocedure up end end", 8,
         "`n` is a ghost"},
        {"module R refines Counter\nuses Counter\n" + all_parts, 8, "part of the abstract state"},
        {"module R refines Counter\nprocedure up decreases 1 end\nend", 8, "does not call itself"},
        {"module R refines Countr\nend", 7, "did you mean `Counter`?"},
        {"module R refines R\nend", 7, "cycle: R refines R"},
        {"module A refines B\nend\nmodule B refines A\nend", 7, "cycle: A refines B refines A"},
        {"module A refines B\nend\nmodule B refines A\nend", 9, "cycle: B refines A refines B"},
        {"module Counter\nend", 7, "already declared"},
        {"module M\nvar a : N\nvar a : Z\nend", 9, "already declared"},
        {"module M\nprocedure p code skip post true end\nprocedure p code skip post true end\nend",
         9, "already declared"},
        {"module M\nvar k : N; a : array[k] of Z\nend", 8, "may not mention the variable `k`"},
        {"module M\ncoupling true\nend", 8, "only a refinement"},
        {"module M\ninitially true\ninitially true\nend", 9, "only one `initially`"},
        {"module M\nvar a : N\ntriple t code skip post true end", 8, "the `end` of module `M`"},
        {"module M var n : Z end\ntriple t\nuses Counter, M code skip post true end", 9,
         "clashes with that of module `Counter`"},
        {"module M procedure up code skip post true end end\ntriple t\nuses Counter, M code skip "
         "post true end",
         9, "`up` of module `M` clashes"},
        {"module R refines Counter\n" + all_parts + "triple t uses R code skip post true end", 9,
         "write `uses Counter`"},
        {"module G[T] var g : T end\ntriple t uses G code skip post true end", 8, "takes 1 type"},
        {"module G[T] var g : T end\ntriple t uses G[N] code skip post true end", 8, "use `Z`"},
        {"module A uses Counter invariant n = 0 end\nmodule B uses Counter end\ntriple t\nuses A, "
         "B "
         "code skip post true end",
         10, "`B` may change as it starts"},
        {"triple t uses Counter\nvar n : N code skip post true end", 8, "already declared"},
        {"triple t var n : N\nuses Counter code skip post true end", 8, "a variable of this item"},
        {"triple t uses Counter code\nn := 0 post true end", 8,
         "`n` is hidden in module `Counter`"},
        {"triple t uses Counter var y : N code\ny := n post true end", 8, "is hidden"},
        {"triple t uses Counter code\nif n > 0 then up fi post true end", 8, "is hidden"},
        {"triple t uses Counter code\nread(n) post true end", 8, "is hidden"},
        {"triple t uses Counter code\n[[var n : N @ up]] post true end", 8, "declared again"},
        {"triple t uses Counter\nvar a : array[n] of Z code skip post true end", 8, "hidden"},
        {"triple t code\nup post true end", 8, "unknown procedure `up`"},
        {"procedure p uses Counter code up post true end\ntriple t code\np post true end", 9,
         "must say `uses Counter`"},
        {"module M uses Counter end\nprocedure p uses Counter code up post true end\n"
         "triple t uses M code p post true end",
         9, "must say `uses Counter`"},
        {"procedure p(val x : Z)\nspec x : [true] end", 8, "is a `val` parameter"},
        {"procedure p(val x : Z) code\nx := 1 post true end", 8, "is a `val` parameter"},
        {"procedure p(res x : Z)\nspec x : [x > x0] end", 8, "no initial value"},
        {"procedure p(res x : Z)\npre x > 0 code skip post true end", 8, "no initial value"},
        {"procedure p(res x : Z)\nspec : [true] end", 8, "belongs in the frame"},
        {"procedure p(res x : Z)\ndecreases x code skip post true end", 8, "taken on entry"},
        {"procedure p(val x : Z) code\np(x) post true end", 8, "needs a measure"},
        {"procedure p(val x : Z) spec : [true]\nstep law call(p(x)) end", 8, "needs a measure"},
        {"procedure p(val x, x : Z) code skip post true end", 7, "declared twice"},
        {"procedure p[T](val x, y : T) code skip post true end\ntriple t code\np(1, true) post "
         "true "
         "end",
         9, "in this call of `p`"},
        {"procedure p(val-res x, y : Z) code skip post true end\ntriple t var z : Z code\np(z, z) "
         "post true end",
         9, "stands twice"},
        {"procedure p code skip post true end\nprocedure p code skip post true end", 8,
         "already declared"},
        {"procedure p code skip post true end\nequivalence e\ncode p code skip end", 9,
         "an equivalence cannot call it"},
        {"import \"std/nothing\"", 7, "the standard library has"},
    }));
    const frontend::angel::Module read = read_text(counter + fault.text);
    std::string errors;
    for (const frontend::Diagnostic& error : read.errors) {
        errors += error.position.line == fault.line ? error.message + "\n" : "";
    }
    INFO(fault.text << "\n" << (read.errors.empty() ? "" : read.errors[0].message));
    CHECK_THAT(errors, Catch::Contains(fault.message));
}

TEST_CASE("a module on one line does not take in the procedure below it") {
    const frontend::angel::Module read =
        read_text("module M var n : N initially n = 0 end\nprocedure p code skip post true end\n");
    CHECK(read.errors.empty());
    CHECK(read.tasks.size() == 2);
}

TEST_CASE("the words of modules are still free as names") {
    const frontend::angel::Module read = read_text(R"(
const module, uses : Z
function refines(coupling : Z) : Z = coupling + module
development witness
  var procedure, initially, as : Z
  spec procedure, as : [procedure = refines(uses)]
  step law assign(procedure, as := refines(uses), initially)
end
triple procedure var uses', module' : Z code uses' := module; module' := uses post true end
)");
    CHECK(read.errors.empty());
    CHECK(read.tasks.size() == 2);
}

} // namespace
} // namespace uriel::tests
