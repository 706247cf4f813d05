#include "engine/lucid/check/check.hpp"

#include "engine/lucid/check/draft.hpp"
#include "engine/lucid/program/builder.hpp"
#include "logic/terms/build.hpp"
#include "logic/text/printer.hpp"

#include <algorithm>
#include <set>

#include <fmt/core.h>

namespace uriel::engine::lucid {
namespace {

using logic::Op;
using syntax::Error;

/// A stream with a longer text goes without a name.
constexpr std::uint32_t longest_name = 200;

Surroundings surroundings_of(const Scope& scope) {
    obligations::Obligation nothing = scope.obligation(logic::boolean(true));
    Surroundings found{.context = std::move(nothing.context), .facts = std::move(nothing.facts)};
    for (const Meaning* meaning : scope.visible()) {
        found.constants.push_back(meaning->declaration);
    }
    return found;
}

/// The equations, with `begin` and `end` around each nested loop.
std::string program_text(const Source& source, const Draft& draft) {
    std::string text;
    std::vector<std::size_t> open{0};
    const auto line = [&](const std::string& words) {
        text += (text.empty() ? "" : "\n") + std::string(2 * (open.size() - 1), ' ') + words;
    };
    const auto enter = [&](std::size_t loop) {
        std::vector<std::size_t> path;
        for (; std::ranges::count(open, loop) == 0; loop = draft.outer[loop]) {
            path.insert(path.begin(), loop);
        }
        while (open.back() != loop) {
            open.pop_back();
            line("end");
        }
        for (const std::size_t inner : path) {
            line("begin");
            open.push_back(inner);
        }
    };
    for (const Statement& statement : source.statements) {
        if (statement.is_equation()) {
            enter(statement.loop);
            line(source.text(statement.place));
        }
    }
    enter(0);
    return text;
}

class Assembler {
public:
    Assembler(const Source& source, const Draft& draft, Program& program)
        : source_(source), draft_(draft), program_(program), builder_(program) {}

    void assemble() {
        for (const Name& name : draft_.names) {
            builder_.move_to(name.place);
            names_.push_back(name.is_input() ? builder_.input(name.spelling, name.type)
                                             : builder_.variable(name.spelling, name.type,
                                                                 draft_.depth(name.loop)));
        }
        for (const Occurrence& use : draft_.occurrences) {
            builder_.move_to(use.written->place);
            streams_.push_back(stream_of(use));
        }
        for (std::size_t name = 0; name < names_.size(); ++name) {
            define(draft_.names[name], names_[name]);
        }
        for (const DraftStatement& statement : draft_.statements) {
            if (!statement.defines) {
                add_assertion(statement);
            }
        }
        analyse(program_);
        check_conditions();
    }

private:
    Id stream_of(const Occurrence& use) {
        const int depth = draft_.depth(use.loop);
        std::vector<Id> operands;
        for (const std::size_t operand : use.operands) {
            operands.push_back(streams_[operand]);
        }
        switch (use.form) {
        case Form::Value: return builder_.value(use.term, depth);
        case Form::Undefined: return builder_.undefined(use.type, depth);
        case Form::Variable: return frozen(names_[use.name], depth);
        case Form::Not: return builder_.negation(operands[0]);
        case Form::Binder:
            return builder_.binder(use.op, use.binds, operands[0], operands[1], use.type);
        case Form::Strict: {
            const logic::Term term = apply_strict(use, builder_.placeholders(operands));
            return operands.empty() ? builder_.value(term, depth)
                                    : builder_.strict(use.op, operands, term);
        }
        default: break;
        }
        const syntax::Node& written = *use.written;
        const bool is_named = use.form >= Form::Fby && use.form <= Form::Asa &&
                              written.text != "firsttime" &&
                              written.place.end - written.place.begin <= longest_name;
        return builder_.make(use.form, operands,
                             is_named ? "(" + source_.text(written.place) + ")" : "");
    }

    Id frozen(Id id, int depth) {
        while (program_[id].depth < depth) {
            id = builder_.make(Form::Latest, {id});
        }
        return id;
    }

    void define(const Name& name, Id id) {
        builder_.move_to(name.place);
        if (name.is_input()) {
            return assume_domain(name, id);
        }
        const DraftStatement& equation = draft_.statements[name.equations[0]];
        Id definition = streams_[equation.term];
        if (name.equations.size() == 2) {
            const Id next = streams_[draft_.statements[name.equations[1]].term];
            definition = builder_.make(Form::Fby, {definition, next});
        } else if (equation.loop != name.loop) {
            definition = builder_.make(Form::Exit, {definition});
        }
        builder_.define(id, definition);
    }

    void assume_domain(const Name& input, Id id) {
        const logic::Term lies_in =
            input.declared ? input.declared->contains(placeholder(0, input.type)) : logic::Term();
        if (!lies_in.is(Op::True)) {
            program_.assertions.push_back(
                {.kind = AssertionKind::Assume,
                 .line = input.place.line,
                 .text = fmt::format("var {} : {}", input.spelling, to_string(*input.declared)),
                 .statement = builder_.strict(Op::True, {id}, lies_in)});
        }
    }

    void add_assertion(const DraftStatement& statement) {
        const Statement& written = *statement.written;
        if (written.name.present() && !labels_.insert(written.name.text).second) {
            throw Error(written.name.place,
                        fmt::format("the label `{}` is already used", written.name.text));
        }
        builder_.move_to(written.term.place);
        const Id formula = streams_[statement.term];
        const std::string text = source_.text(written.term.place);
        Assertion assertion{.label = written.name.text,
                            .line = written.place.line,
                            .text = source_.text(written.place),
                            .statement = formula};
        switch (written.keyword) {
        case Keyword::Assume: assertion.kind = AssertionKind::Assume; break;
        case Keyword::Invariant:
            assertion.kind = AssertionKind::Invariant;
            assertion.owes = {
                {builder_.make(Form::First, {formula}), fmt::format("first ({})", text),
                 "the invariant holds at first"},
                {formula, fmt::format("({0}) => next ({0})", text), "the invariant is kept", true}};
            break;
        case Keyword::Eventually: add_termination(statement, text, assertion); break;
        default: assertion.owes = {{formula, text, "the claim holds"}};
        }
        while (const std::optional<Id> outside = builder_.taken_out(assertion.statement)) {
            assertion.statement = *outside;
        }
        if (written.keyword == Keyword::Assume) {
            assumptions_.emplace_back(assertion.statement, written.term.place);
        }
        program_.assertions.push_back(std::move(assertion));
    }

    /// If the condition never came true it would always be false, and the variant would fall for
    /// ever.
    void add_termination(const DraftStatement& statement, const std::string& text,
                         Assertion& assertion) {
        const Id condition = streams_[statement.term];
        const int depth = program_[condition].depth;
        assertion.kind = AssertionKind::Eventually;
        assertion.statement =
            builder_.make(Form::Asa, {builder_.value(logic::boolean(true), depth), condition});
        if (!statement.variant) {
            assertion.owes = {
                {assertion.statement, fmt::format("eventually ({})", text), "the loop ends"}};
            return;
        }
        const Id variant = streams_[*statement.variant];
        const Id waiting = program_[assertion.statement].companion;
        const Id not_yet = builder_.negation(condition);
        const Id running = builder_.make(Form::And, {waiting, not_yet});
        const Id zero = builder_.value(logic::numeral(0), depth);
        const auto implies = [&](Id a, Id b) { return builder_.make(Form::Implies, {a, b}); };
        const std::string measure = source_.text(statement.written->variant.place);
        const std::string until = fmt::format("not ({0}) & hitherto not ({0}) => ", text);
        assertion.owes = {
            {implies(waiting, builder_.make(Form::Or, {condition, not_yet})),
             fmt::format("hitherto not ({0}) => ({0}) or not ({0})", text),
             "the condition is defined"},
            {implies(running, builder_.compare(Op::Le, zero, variant)),
             fmt::format("{}({}) >= 0", until, measure), "the variant is not negative"},
            {implies(running,
                     builder_.compare(Op::Lt, builder_.make(Form::Next, {variant}), variant)),
             fmt::format("{0}next ({1}) < ({1})", until, measure), "the variant decreases"}};
    }

    void check_conditions() {
        for (const DraftStatement& statement : draft_.statements) {
            if (statement.defines && !program_[streams_[statement.term]].traits.quiescent) {
                check_may_vary(statement);
            }
        }
        for (const auto& [formula, place] : assumptions_) {
            check_assumption(formula, place);
        }
        for (const Id id : program_.variables) {
            if (program_[id].traits.never_defined && program_[id].traits.ill_founded) {
                program_.warnings.push_back(
                    fmt::format("the definition of `{}` at line {} is circular, so it is undefined",
                                program_[id].name, program_[id].place.line));
            }
        }
        warn_of_idle_inputs();
    }

    /// A misspelt name becomes an input.
    void warn_of_idle_inputs() {
        std::vector<Id> roots = program_.assumptions_above(program_.assertions.size());
        roots.insert(roots.end(), program_.variables.begin(), program_.variables.end());
        const std::vector<Id> used = program_.cone(roots);
        for (const Id input : program_.inputs) {
            if (!program_.variables.empty() && std::ranges::count(used, input) == 0) {
                program_.warnings.push_back(
                    fmt::format("`{}` is in no equation or assumption, so it is an arbitrary input",
                                program_[input].name));
            }
        }
    }

    void check_may_vary(const DraftStatement& equation) const {
        const Name& name = draft_.names[*equation.defines];
        if (equation.written->keyword == Keyword::First) {
            throw Error(equation.written->term.place,
                        fmt::format("`first {}` is one value, but this may change with time: put "
                                    "`first` before it",
                                    name.spelling));
        }
        if (equation.loop != name.loop) {
            throw Error(equation.written->term.place,
                        fmt::format("`{}` is a global, so it is frozen in this loop, but this may "
                                    "change with time: pick one value with `asa` or `first`",
                                    name.spelling));
        }
    }

    /// A variable may stand in an assumption only as a name for something said of the inputs.
    void check_assumption(Id formula, syntax::Place place) const {
        const auto is_input = [&](Id id) { return program_[id].form == Form::Input; };
        for (const Id id : program_.cone({formula})) {
            const Stream& stream = program_[id];
            if (stream.form == Form::Variable &&
                (stream.traits.recursive || std::ranges::none_of(program_.cone({id}), is_input))) {
                throw Error(place, fmt::format("an assumption is about the inputs, and `{}` is "
                                               "computed by the program",
                                               stream.name));
            }
        }
        const auto is_nested = [&](Id id) { return program_[id].depth > 0; };
        if (std::ranges::any_of(program_.cone({formula}), is_nested)) {
            throw Error(place, "an assumption is about the inputs, not about a nested loop");
        }
    }

    const Source& source_;
    const Draft& draft_;
    Program& program_;
    Builder builder_;
    std::vector<Id> names_;
    std::vector<Id> streams_; // of the occurrences
    std::set<std::string> labels_;
    std::vector<std::pair<Id, syntax::Place>> assumptions_;
};

} // namespace

std::string Source::text(syntax::Place place) const {
    std::string words;
    bool in_comment = false;
    for (std::size_t at = place.begin; at < place.end; ++at) {
        const char letter = file_text[at];
        in_comment = letter != '\n' && (in_comment || file_text.substr(at, 2) == "--" ||
                                        file_text.substr(at, 2) == "//");
        const bool is_blank = in_comment || letter == ' ' || letter == '\t' || letter == '\n';
        if (!is_blank || !words.ends_with(' ')) {
            words += is_blank ? ' ' : letter;
        }
    }
    return words;
}

Program check(const Source& source, const syntax::Environment& environment) {
    Draft draft = resolve_names(source, environment);
    place_in_loops(draft);
    infer_types(draft);
    Program program{.name = source.name,
                    .line = source.line,
                    .text = program_text(source, draft),
                    .surroundings = surroundings_of(environment.scope)};
    Assembler(source, draft, program).assemble();
    return program;
}

} // namespace uriel::engine::lucid
