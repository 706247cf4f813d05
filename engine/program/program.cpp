#include "engine/program/program.hpp"

#include "engine/program/parts.hpp"
#include "logic/data/measures.hpp"
#include "logic/limits.hpp"
#include "logic/terms/build.hpp"
#include "logic/text/printer.hpp"

#include <algorithm>
#include <iterator>
#include <stdexcept>
#include <utility>

#include <fmt/format.h>

namespace uriel::engine {

using logic::Term;
using logic::Terms;
using logic::TypeError;

namespace {

/// What most constructs lack, and so are spared.
struct Details {
    LoopAnnotation annotation;
    Declarations declarations;
    Parameters parameters;
    ProcedurePtr procedure;
    std::string name;
    std::shared_ptr<const WrittenProof> proof;

    [[nodiscard]] bool read_like(const Details& other) const {
        return annotation == other.annotation && declarations == other.declarations &&
               parameters == other.parameters && name == other.name &&
               (!procedure || procedure->variant == other.procedure->variant);
    }
};

std::unique_ptr<const Details> boxed(Details details) {
    return std::make_unique<const Details>(std::move(details));
}

} // namespace

/// A construct without its parts, shared by all the versions that refinement makes of it.
struct Program::Head {
    Form form = Form::Skip;
    int line = 0;
    bool classical = false;
    bool ghost = false;
    Terms left;  // a frame, targets or guards
    Terms right; // values or arguments
    Term pre;
    Term post;
    std::unique_ptr<const Details> rare;

    [[nodiscard]] const Details& details() const {
        static const Details& none = *new Details; // programs outlive static destructors
        return rare ? *rare : none;
    }

    Program around(std::vector<Program> parts = {}) && {
        return {std::make_shared<const Head>(std::move(*this)), std::move(parts)};
    }

    [[nodiscard]] bool reads_like(const Head& other) const {
        return form == other.form && classical == other.classical && ghost == other.ghost &&
               left == other.left && right == other.right && pre == other.pre &&
               post == other.post && details().read_like(other.details());
    }
};

struct Program::Node {
    std::shared_ptr<const Head> head;
    mutable std::vector<Program> parts; // changed only on the way to destruction
    std::size_t open = 0;
    std::uint32_t forms = 0;
    std::uint32_t depth = 1;

    /// A long derivation leaves a very deep sequence, which must not be freed by recursion.
    ~Node() {
        while (!parts.empty()) {
            const Program last = std::move(parts.back());
            parts.pop_back();
            if (last.node_.use_count() == 1) {
                std::move(last.node_->parts.begin(), last.node_->parts.end(),
                          std::back_inserter(parts));
                last.node_->parts.clear();
            }
        }
    }
};

namespace {

std::uint32_t bit(Form form) {
    return 1U << static_cast<unsigned>(form);
}

Term condition(Term term, std::string_view what) {
    if (term.type() != logic::Type::boolean()) {
        throw TypeError(fmt::format("{} is Bool, not {}", what, term.type().to_string()));
    }
    return term;
}

void check_guards(const Terms& guards, std::size_t bodies) {
    if (guards.size() != bodies) {
        throw std::logic_error("a guard without a body");
    }
    for (const Term guard : guards) {
        condition(guard, "a guard");
    }
}

void check_variant(Term variant) {
    logic::ranks_of(variant); // throws for what is no measure
}

LoopAnnotation checked(const LoopAnnotation& annotation) {
    if (annotation.invariant) {
        condition(*annotation.invariant, "an invariant");
    }
    if (annotation.variant) {
        check_variant(*annotation.variant);
    }
    return annotation;
}

Term stored(Term target, Term value) {
    if (!variable_of(target).is_name()) {
        throw TypeError(fmt::format("`{}` is neither a variable nor an element of one",
                                    logic::to_string(target)));
    }
    try {
        return logic::coerce(value, target.type());
    } catch (const TypeError&) {
        throw TypeError(fmt::format("`{}` holds {}, not {}", logic::to_string(target),
                                    target.type().to_string(), value.type().to_string()));
    }
}

} // namespace

std::string_view to_string(Passing passing) {
    if (passing == Passing::Value) {
        return "val";
    }
    return passing == Passing::Result ? "res" : "val-res";
}

Declarations declarations_of(std::span<const Parameter> parameters) {
    Declarations declarations;
    for (const Parameter& parameter : parameters) {
        declarations.push_back(parameter.declaration);
    }
    return declarations;
}

Terms names_of(std::span<const logic::Declaration> declarations) {
    Terms names;
    for (const logic::Declaration& declaration : declarations) {
        names.push_back(declaration.name);
    }
    return names;
}

Term variable_of(Term target) {
    while (is_part(target)) {
        target = target[0];
    }
    return target;
}

Program::Program(std::shared_ptr<const Head> head, std::vector<Program> parts) {
    const auto node = std::make_shared<Node>();
    node->open = head->form == Form::Specification ? 1 : 0;
    node->forms = bit(head->form);
    for (const Program& part : parts) {
        node->open += part.node_->open;
        node->forms |= part.node_->forms;
        node->depth = std::max(node->depth, part.node_->depth + 1);
    }
    if (node->depth > logic::max_term_depth) {
        throw logic::LimitExceeded(
            fmt::format("the program is nested more than {} deep", logic::max_term_depth));
    }
    node->head = std::move(head);
    node->parts = std::move(parts);
    node_ = node;
}

Program::Program() {
    static const Program nothing = skip();
    node_ = nothing.node_;
}

Program Program::skip(int line) {
    return Head{.form = Form::Skip, .line = line}.around();
}

Program Program::abort(int line) {
    return Head{.form = Form::Abort, .line = line}.around();
}

Program Program::specification(Terms frame, Term pre, Term post, int line) {
    return Head{.form = Form::Specification,
                .line = line,
                .left = std::move(frame),
                .pre = condition(pre, "a precondition"),
                .post = condition(post, "a postcondition")}
        .around();
}

Program Program::assumption(Term pre, int line) {
    return Head{.form = Form::Assumption, .line = line, .pre = condition(pre, "an assumption")}
        .around();
}

Program Program::coercion(Term post, int line) {
    return Head{.form = Form::Coercion, .line = line, .post = condition(post, "a coercion")}
        .around();
}

Program Program::assignment(Terms targets, Terms values, int line) {
    if (targets.size() != values.size() || targets.empty()) {
        throw TypeError(fmt::format("this assignment has {} target{} and {} value{}",
                                    targets.size(), targets.size() == 1 ? "" : "s", values.size(),
                                    values.size() == 1 ? "" : "s"));
    }
    std::transform(targets.begin(), targets.end(), values.begin(), values.begin(), stored);
    return Head{.form = Form::Assignment,
                .line = line,
                .left = std::move(targets),
                .right = std::move(values)}
        .around();
}

Program Program::choice(Term target, Term set, int line) {
    if (!set.type().is(logic::TypeKind::FiniteSet)) {
        throw TypeError("`:in` takes a member of a set, not of " + set.type().to_string());
    }
    if (set.type().has_unknown()) {
        set = logic::coerce(set, logic::Type::finite_set(target.type()));
    }
    stored(target, logic::variable("member", set.type().element()));
    return Head{.form = Form::Choice, .line = line, .left = {target}, .right = {set}}.around();
}

Program Program::sequence(std::vector<Program> parts) {
    if (parts.size() < 2) {
        return parts.empty() ? Program() : parts[0];
    }
    const int line = parts[0].line();
    return Head{.form = Form::Sequence, .line = line}.around(std::move(parts));
}

Program Program::alternation(Terms guards, std::vector<Program> bodies, int line) {
    check_guards(guards, bodies.size());
    return Head{.form = Form::Alternation, .line = line, .left = std::move(guards)}.around(
        std::move(bodies));
}

Program Program::iteration(Terms guards, std::vector<Program> bodies, LoopAnnotation annotation,
                           int line) {
    check_guards(guards, bodies.size());
    return Head{.form = Form::Iteration,
                .line = line,
                .left = std::move(guards),
                .rare = boxed({.annotation = checked(annotation)})}
        .around(std::move(bodies));
}

Program Program::if_then_else(Term test, Program then, Program otherwise, int line) {
    return Head{.form = Form::Alternation,
                .line = line,
                .classical = true,
                .left = {condition(test, "a test"), logic::negation(test)}}
        .around({std::move(then), std::move(otherwise)});
}

Program Program::while_loop(Term test, Program body, LoopAnnotation annotation, int line) {
    return Head{.form = Form::Iteration,
                .line = line,
                .classical = true,
                .left = {condition(test, "a test")},
                .rare = boxed({.annotation = checked(annotation)})}
        .around({std::move(body)});
}

Program Program::var_block(Declarations variables, Program body, int line) {
    return Head{
        .form = Form::VarBlock, .line = line, .rare = boxed({.declarations = std::move(variables)})}
        .around({std::move(body)});
}

Program Program::ghost_block(Declarations variables, Program body, int line) {
    return Head{.form = Form::VarBlock,
                .line = line,
                .ghost = true,
                .rare = boxed({.declarations = std::move(variables)})}
        .around({std::move(body)});
}

Program Program::con_block(Declarations constants, Program body, int line) {
    return con_block_knowing(std::move(constants), Term(), std::move(body), line);
}

Program Program::con_block_knowing(Declarations constants, Term known, Program body, int line) {
    return Head{.form = Form::ConBlock,
                .line = line,
                .pre = known,
                .rare = boxed({.declarations = std::move(constants)})}
        .around({std::move(body)});
}

Program Program::proc_block(ProcedurePtr procedure, Program body, Program main, int line) {
    if (procedure->variant) {
        check_variant(procedure->variant->measure);
    }
    Details details{.parameters = procedure->parameters, .name = procedure->name};
    details.procedure = std::move(procedure);
    return Head{.form = Form::ProcBlock, .line = line, .rare = boxed(std::move(details))}.around(
        {std::move(body), std::move(main)});
}

Program Program::call(std::string name, Terms arguments, int line) {
    return Head{.form = Form::Call,
                .line = line,
                .right = std::move(arguments),
                .rare = boxed({.name = std::move(name)})}
        .around();
}

Program Program::parameterised(Parameters parameters, Program body, Terms arguments, int line) {
    return Head{.form = Form::Parameterised,
                .line = line,
                .right = std::move(arguments),
                .rare = boxed({.parameters = std::move(parameters)})}
        .around({std::move(body)});
}

Program Program::command(std::string name, int line) {
    return Head{.form = Form::Command, .line = line, .rare = boxed({.name = std::move(name)})}
        .around();
}

Program Program::assertion(Term claim, std::shared_ptr<const WrittenProof> proof, int line) {
    return Head{.form = Form::Assertion,
                .line = line,
                .pre = condition(claim, "an assertion"),
                .rare = boxed({.proof = std::move(proof)})}
        .around();
}

Form Program::form() const {
    return node_->head->form;
}

int Program::line() const {
    return node_->head->line;
}

bool Program::is_classical() const {
    return node_->head->classical;
}

bool Program::is_ghost() const {
    return node_->head->ghost;
}

const std::shared_ptr<const WrittenProof>& Program::proof() const {
    return node_->head->details().proof;
}

const Terms& Program::frame() const {
    return node_->head->left;
}

Term Program::pre() const {
    return node_->head->pre;
}

Term Program::post() const {
    return node_->head->post;
}

const Terms& Program::targets() const {
    return node_->head->left;
}

const Terms& Program::values() const {
    return node_->head->right;
}

const Terms& Program::guards() const {
    return node_->head->left;
}

const Terms& Program::arguments() const {
    return node_->head->right;
}

const LoopAnnotation& Program::annotation() const {
    return node_->head->details().annotation;
}

const Declarations& Program::declarations() const {
    return node_->head->details().declarations;
}

const Parameters& Program::parameters() const {
    return node_->head->details().parameters;
}

const ProcedurePtr& Program::procedure() const {
    return node_->head->details().procedure;
}

const std::string& Program::name() const {
    return node_->head->details().name;
}

const std::vector<Program>& Program::parts() const {
    return node_->parts;
}

std::vector<Program> Program::statements() const {
    std::vector<Program> found;
    std::vector<const Program*> pending{this};
    while (!pending.empty()) {
        const Program& next = *pending.back();
        pending.pop_back();
        if (!next.is(Form::Sequence)) {
            found.push_back(next);
            continue;
        }
        for (auto part = next.parts().rbegin(); part != next.parts().rend(); ++part) {
            pending.push_back(&*part);
        }
    }
    return found;
}

Program Program::with_parts(std::vector<Program> parts) const {
    if (parts.size() != node_->parts.size()) {
        throw std::logic_error("a construct was given another number of parts");
    }
    const bool unchanged =
        std::equal(parts.begin(), parts.end(), node_->parts.begin(),
                   [](const Program& a, const Program& b) { return a.is_same_object(b); });
    return unchanged ? *this : Program(node_->head, std::move(parts));
}

Program Program::with_part(std::size_t position, Program part) const {
    if (part.is_same_object(node_->parts.at(position))) {
        return *this;
    }
    std::vector<Program> parts = node_->parts;
    parts[position] = std::move(part);
    return {node_->head, std::move(parts)};
}

std::size_t Program::open_specifications() const {
    return node_->open;
}

bool Program::contains(Form wanted) const {
    return (node_->forms & bit(wanted)) != 0;
}

bool operator==(const Program& a, const Program& b) {
    if (a.is_same_object(b)) {
        return true;
    }
    if (a.node_->forms != b.node_->forms || !a.node_->head->reads_like(*b.node_->head)) {
        return false;
    }
    return a.is(Form::Sequence) ? a.statements() == b.statements() : a.parts() == b.parts();
}

} // namespace uriel::engine
