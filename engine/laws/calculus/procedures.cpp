// The laws that introduce procedures, and those that turn copies of a body into calls.
#include "engine/laws/calculus/families.hpp"
#include "engine/laws/calculus/interface.hpp"
#include "logic/data/measures.hpp"

#include <algorithm>

namespace uriel::engine::calculus {
namespace {

Refined introduce(Attempt& at, Parameters parameters, std::optional<Variant> variant) {
    const std::string& name = at.get<Strings>(0)[0];
    // What the body's own procedures were introduced with was vouched for elsewhere, if at all.
    const Program given = reintroduced(at.get<Program>(1), [](const Procedure&) { return true; });
    const auto taken = [&](const std::string& spelling) {
        const bool is_new = at.scope.is_new(spelling) && at.scope.callee(spelling) == nullptr;
        return is_new ? std::nullopt : std::optional(spelling);
    };
    if (!at.needs("the procedure's name is new", taken(name)) ||
        !at.expects("the parameters' names are new",
                    first_taken(declarations_of(parameters), at.scope))) {
        return {};
    }
    Program body = given;
    if (variant) {
        if (!at.expects("the variant's name is new", taken(variant->name.name())) ||
            !at.expects("the body is a specification statement", given.is(Form::Specification))) {
            return {};
        }
        body = at.specification(given.frame(),
                                both(logic::equal(variant->name, variant->measure), given.pre()),
                                given.post());
    }
    const auto procedure =
        std::make_shared<const Procedure>(Procedure{name, std::move(parameters), variant, given});
    const auto fault = malformation(Program::proc_block(procedure, body, Program()), at.scope);
    if (!at.expects("the procedure is well formed",
                    fault ? std::optional(fault->message) : std::nullopt)) {
        return {};
    }
    return Program::proc_block(procedure, body, at.focus, at.line);
}

Variant variant_of(const Attempt& at) {
    const Term measure = at.get<Term>(3);
    return {logic::variable(at.get<Strings>(2)[0], measure.type()), measure};
}

Refined proc_intro(Attempt& at) {
    return introduce(at, at.has(2) ? at.get<Parameters>(2) : Parameters(), std::nullopt);
}

Refined variant_intro(Attempt& at) {
    return introduce(at, at.has(4) ? at.get<Parameters>(4) : Parameters(), variant_of(at));
}

/// Equal for programs that differ only in the order of frames and conjuncts, and in `x0` for an `x`
/// that does not change.
Program normal_form(const Program& program) {
    const auto sorted = [](Terms terms) {
        std::sort(terms.begin(), terms.end());
        return terms;
    };
    if (program.is(Form::Specification)) {
        const Term post = settled(program.post(), program.frame());
        return Program::specification(sorted(program.frame()),
                                      logic::conjunction(sorted(logic::conjuncts(program.pre()))),
                                      logic::conjunction(sorted(logic::conjuncts(post))));
    }
    if (program.open_specifications() == 0) {
        return program;
    }
    std::vector<Program> parts = program.parts();
    std::transform(parts.begin(), parts.end(), parts.begin(), normal_form);
    return program.with_parts(parts);
}

bool is_copy(const Program& found, const Program& wanted) {
    return found.form() == wanted.form() && normal_form(found) == normal_form(wanted);
}

/// In a recursive call the precondition may say more than is wanted, also by an assumption.
bool is_recursive_copy(const Program& found, const Program& wanted) {
    const std::vector<Program> statements = found.statements();
    const Program& s = statements.back();
    if (!s.is(Form::Specification) || statements.size() > 2 ||
        (statements.size() == 2 && !statements[0].is(Form::Assumption))) {
        return false;
    }
    return !first_outside(logic::conjuncts(wanted.pre()),
                          logic::conjuncts(both(statements[0].pre(), s.pre()))) &&
           is_copy(Program::specification(s.frame(), wanted.pre(), s.post()), wanted);
}

/// Turns each copy of a procedure's body in a program into a call.
class Folding {
public:
    Folding(Attempt& at, const Scope& scope, Program wanted)
        : at_(at), callee_(*scope.find(at.focus.name())), hidden_(callee_),
          wanted_(std::move(wanted)), wanted_statements_(wanted_.statements()) {}

    Program in(const Program& program, const Scope& scope) {
        if (callee_.procedure->parameters.empty()) {
            return in_statements(program.statements(), scope);
        }
        return is_applied_copy(program) && may_call(scope) ? call(program.arguments())
                                                           : in_parts(program, scope);
    }

    [[nodiscard]] bool has_called() const { return has_called_; }
    /// The name that stood in the way of the last copy that was left alone.
    [[nodiscard]] const std::optional<std::string>& obstacle() const { return obstacle_; }

private:
    Program in_parts(const Program& program, const Scope& scope) {
        std::vector<Program> parts;
        for (const Program& part : program.parts()) {
            parts.push_back(in(part, scope.inside(program, parts.size())));
        }
        return program.with_parts(parts);
    }

    Program in_statements(const std::vector<Program>& statements, const Scope& scope) {
        std::vector<Program> folded;
        for (std::span<const Program> rest = statements; !rest.empty();) {
            const std::size_t length = length_of_copy(rest);
            const bool calls = length > 0 && may_call(scope);
            folded.push_back(calls ? call({}) : in_parts(rest[0], scope));
            rest = rest.subspan(calls ? length : 1);
        }
        return Program::sequence(folded);
    }

    /// How many of the first statements make a copy.
    [[nodiscard]] std::size_t length_of_copy(std::span<const Program> statements) const {
        if (callee_.in_own_body) {
            const std::size_t length =
                statements[0].is(Form::Assumption) && statements.size() > 1 ? 2 : 1;
            const auto first = statements.first(length);
            return matches(Program::sequence({first.begin(), first.end()}), wanted_) ? length : 0;
        }
        const bool copied = statements.size() >= wanted_statements_.size() &&
                            std::equal(wanted_statements_.begin(), wanted_statements_.end(),
                                       statements.begin(), is_copy);
        return copied ? wanted_statements_.size() : 0;
    }

    [[nodiscard]] bool matches(const Program& found, const Program& wanted) const {
        return callee_.in_own_body ? is_recursive_copy(found, wanted) : is_copy(found, wanted);
    }

    /// The formals may have other names, so both sides get the same new ones.
    [[nodiscard]] bool is_applied_copy(const Program& command) const {
        const Parameters& own = callee_.procedure->parameters;
        if (!command.is(Form::Parameterised) || command.parameters().size() != own.size()) {
            return false;
        }
        Terms common;
        for (std::size_t position = 0; position < own.size(); ++position) {
            const Parameter& other = command.parameters()[position];
            if (other.passing != own[position].passing ||
                other.name().type() != own[position].name().type()) {
                return false;
            }
            common.push_back(logic::fresh_variable(other.name().name(), other.name().type()));
        }
        for (std::size_t position = 0; position < own.size(); ++position) {
            if (domain_at_call(own, position, common) !=
                    domain_at_call(command.parameters(), position, common) &&
                at_.heeds("the parameters have the same types")) {
                return false;
            }
        }
        return matches(
            rename(command.body(), names_of(declarations_of(command.parameters())), common),
            rename(wanted_, names_of(declarations_of(own)), common));
    }

    bool may_call(const Scope& scope) {
        const std::optional<std::string> name = hidden_.first_in(scope);
        obstacle_ = name ? name : obstacle_;
        return !at_.heeds("no block hides a name of the body") || !name;
    }

    Program call(const Terms& arguments) {
        has_called_ = true;
        return Program::call(callee_.name, arguments, at_.line);
    }

    Attempt& at_;
    const Meaning& callee_;
    HiddenNames hidden_;
    Program wanted_;
    std::vector<Program> wanted_statements_;
    bool has_called_ = false;
    std::optional<std::string> obstacle_;
};

constexpr std::size_t in_body = 0;
constexpr std::size_t in_main = 1;

Refined fold(Attempt& at, std::size_t part, const Program& wanted, std::string_view copy_exists) {
    const Scope scope = at.scope.inside(at.focus, part);
    Folding folding(at, scope, wanted);
    const Program folded = folding.in(at.focus.parts()[part], scope);
    if (!folding.has_called() &&
        (!at.expects("no block hides a name of the body", folding.obstacle()) ||
         !at.expects(copy_exists, false))) {
        return {};
    }
    return at.focus.with_part(part, folded);
}

bool has_shape(Attempt& at, bool has_parameters, bool has_variant) {
    const Procedure& procedure = *at.focus.procedure();
    return at.expects(has_parameters ? "the procedure has parameters"
                                     : "the procedure has no parameters",
                      procedure.parameters.empty() != has_parameters) &&
           at.expects(has_variant ? "the procedure has a variant" : "the procedure has no variant",
                      procedure.variant.has_value() == has_variant) &&
           at.expects("the procedure was introduced with a specification statement",
                      !has_variant || specification_of(procedure).has_value());
}

template <bool HasParameters, bool HasVariant> Refined call_in_main(Attempt& at) {
    if (!has_shape(at, HasParameters, HasVariant)) {
        return {};
    }
    const Procedure& procedure = *at.focus.procedure();
    return fold(at, in_main, HasVariant ? *specification_of(procedure) : procedure.introduced,
                "the main program holds a copy of the body as it was introduced");
}

template <bool HasParameters> Refined call_in_body(Attempt& at) {
    if (!has_shape(at, HasParameters, true)) {
        return {};
    }
    const Variant& variant = *at.focus.procedure()->variant;
    const Program s = *specification_of(*at.focus.procedure());
    const Term smaller =
        at.heeds("the variant decreases") ? logic::is_below(variant.measure, variant.name) : Term();
    return fold(
        at, in_body, at.specification(s.frame(), both(smaller, s.pre()), s.post()),
        "the body holds a copy of its specification, with `0 <= e < V` in the precondition");
}

} // namespace

std::vector<Law> procedure_laws() {
    using Kind = ArgumentKind;
    constexpr Form block = Form::ProcBlock;
    const LawParameter name{"name", Kind::NewName};
    const LawParameter variant{"V", Kind::NewName};
    const LawParameter parameters{"(params)", Kind::Parameters};
    // clang-format off
    return {
        {"procNoArgsIntro", {}, {name, {"body", Kind::Program}}, {},
         "Declares a procedure without parameters around the program.", proc_intro},
        {"procArgsIntro", {}, {name, {"body", Kind::Program, 2}, parameters}, {},
         "Declares a procedure with parameters around the program.", proc_intro},
        {"variantNoArgsIntro", {}, {name, {"body", Kind::Program}, variant, {"e", Kind::Integer}}, {},
         "Declares a recursive procedure without parameters, whose variant V is e.", variant_intro},
        {"variantIntro", {},
         {name, {"body", Kind::Program, 4}, variant, {"e", Kind::Integer, 4}, parameters}, {},
         "Declares a recursive procedure with parameters, whose variant V is e.", variant_intro},
        {"procNoArgsCall", {}, {}, block,
         "Turns each copy of the body in the main program into a call.", call_in_main<false, false>},
        {"procArgsCall", {}, {}, block,
         "Turns each parameterised copy of the body in the main program into a call.",
         call_in_main<true, false>},
        {"procVariantBlockCallNoArgs", {}, {}, block,
         "As procNoArgsCall, for a recursive procedure.", call_in_main<false, true>},
        {"procVariantBlockCall", {"procArgsVariantBlockCall"}, {}, block,
         "As procArgsCall, for a recursive procedure.", call_in_main<true, true>},
        {"recursiveCallNoArgs", {}, {}, block,
         "Turns each copy of the specification in the body, with a smaller variant, into a call.",
         call_in_body<false>},
        {"recursiveCall", {}, {}, block,
         "As recursiveCallNoArgs, for parameterised copies.", call_in_body<true>},
    };
    // clang-format on
}

} // namespace uriel::engine::calculus
