#include "engine/tactics/development.hpp"

#include "engine/items/executable.hpp"
#include "engine/program/code.hpp"
#include "engine/semantics/running/contract.hpp"
#include "engine/tactics/abbreviate.hpp"
#include "engine/tactics/checker.hpp"
#include "frontend/angel/items.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

namespace uriel::frontend::angel {
namespace {

using engine::Focus;
using engine::syntax::Error;

engine::Task task_of(const std::shared_ptr<const engine::Development>& development,
                     const SourcePtr& source) {
    const auto derive = [development, source](obligations::Prover& prover) {
        engine::Item item = engine::derive(*development, prover).item;
        for (engine::InputError& error : item.errors) {
            error.source_line = error.file == source->path() ? source->line(error.line) : "";
        }
        return item;
    };
    const auto executable = [development](obligations::Prover& prover) {
        const engine::Derived derived = engine::derive(*development, prover);
        for (const engine::Step& step : derived.item.steps) {
            if (step.progress == engine::Progress::Failed) {
                throw engine::CannotRun(
                    fmt::format("its step at line {} failed: {}", step.line, step.failure.at(0)));
            }
        }
        return engine::semantics::executable(
            engine::semantics::Contract{.scope = development->scope,
                                        .specification = development->specification,
                                        .code = engine::collected(derived.program),
                                        .steps = derived.item.steps},
            prover);
    };
    return {.name = development->name,
            .line = development->place.line,
            .derive = derive,
            .executable = executable};
}

class DevelopmentReader {
public:
    explicit DevelopmentReader(ItemContext& context)
        : context_(context), parser_(context.parser()), local_(context.environment()) {}

    void read() {
        const Place start = parser_.take().place;
        development_->name = context_.item_name().text;
        declare_type_parameters(read_type_parameters(parser_), local_);
        development_->vacuity = context_.vacuity();
        while (!parser_.at("end") && !at_next_item()) {
            const std::size_t before = parser_.position();
            if (!context_.checked([&] { read_line(); })) {
                skip_line(before);
            }
        }
        development_->place = parser_.since(start);
        development_->storage = context_.storage();
        context_.set_value(std::shared_ptr<const engine::Development>(development_));
        if (!parser_.accept("end")) {
            parser_.fail_missing(fmt::format("the `end` of development `{}`", development_->name));
        }
        development_->place = parser_.since(start);
        if (!checker_ && !damaged_) {
            context_.report(
                {start, fmt::format("development `{}` has no `spec`", development_->name)});
        }
        context_.add_task(task_of(development_, context_.source()));
    }

private:
    [[nodiscard]] bool at_next_item() const {
        return parser_.at_end() ||
               (context_.at_item() && !parser_.at("let") && !parser_.at("const"));
    }

    [[nodiscard]] bool at_line() const {
        return parser_.at("step") || parser_.at("let") || parser_.at("spec") || parser_.at("var") ||
               parser_.at("const") || (parser_.at("ghost") && parser_.at("var", 1)) ||
               parser_.at("end") || at_next_item();
    }

    /// More of the development follows the `end` of a proof, or of its cases.
    [[nodiscard]] bool at_inner_end() const {
        return parser_.at("end") && (parser_.at("end", 1) || parser_.at("step", 1) ||
                                     parser_.at("[]", 1) || parser_.at_proof_line(1) ||
                                     (parser_.at("let", 1) && parser_.peek(1).place.column > 1));
    }

    void skip_line(std::size_t start) {
        damaged_ = true;
        if (parser_.position() == start) {
            parser_.take();
        }
        while (!parser_.at_end() && !(at_line() && parser_.at_line_start() && !at_inner_end())) {
            parser_.take();
        }
    }

    void read_line() {
        if (!checker_ && context_.local_declaration(local_, development_->vacuity)) {
            return;
        }
        const Token& keyword = parser_.peek();
        if (!checker_ && keyword.is("spec")) {
            read_specification();
        } else if (keyword.is("step") || keyword.is("let")) {
            if (!checker_ && !damaged_) {
                context_.report({keyword.place, "a development's `spec` comes before its steps"});
            }
            start_steps();
            keyword.is("step") ? read_step() : read_let();
        } else if (keyword.is("spec")) {
            throw Error(keyword.place, "a development has only one `spec`");
        } else if (keyword.is("var") || keyword.is("const") || keyword.is("ghost")) {
            throw Error(keyword.place, fmt::format("`{}` comes before the `spec`", keyword.text));
        } else {
            parser_.fail(checker_ ? "`step`, `let` or `end`" : "`const`, `var`, `let` or `spec`");
        }
    }

    void start_steps() {
        if (!checker_) {
            development_->names = local_.names;
            development_->scope = local_.scope;
            checker_.emplace(local_, [this](const Error& error) { context_.report(error); });
        }
        if (damaged_) {
            checker_->allow_any_name();
        }
    }

    void read_specification() {
        parser_.take();
        start_steps();
        const Node written =
            parser_.program_before(std::to_array<std::string_view>({"step", "let", "end"}));
        // A name that a damaged line was to declare is not reported as unknown.
        if (damaged_ || !checker_->program(written)) {
            return;
        }
        context_.checked([&] {
            const engine::Program program = local_.elaborator().program(written);
            development_->specification = program;
            context_.well_formed(program, local_.scope, written.place);
            if (program.is(engine::Form::Specification) && !program.pre().is(logic::Op::True)) {
                const bool assumes = !development_->vacuity.empty();
                development_->vacuity = {
                    {local_.scope.claim(program.pre()),
                     fmt::format(
                         "the precondition{} contradictory, so any program meets the specification",
                         assumes ? ", axioms and `where` clauses are together" : " is")}};
            }
        });
    }

    void read_let() {
        parser_.take();
        engine::Let let{parser_.let_heading(), {}};
        let.value = parser_.term();
        parser_.accept(";");
        checker_->let(let.name, let.value);
        lets_.push_back(std::move(let));
    }

    Focus read_focus() {
        if (!parser_.at("at") || parser_.at("(", 1)) {
            return {};
        }
        parser_.take();
        if (parser_.accept("program")) {
            return {Focus::On::Program};
        }
        if (parser_.accept("proc")) {
            const Node name = parser_.name("a procedure's name");
            checker_->procedure(name);
            return {Focus::On::Procedure, 0, name.text};
        }
        const auto number = parser_.peek().kind == TokenKind::Number
                                ? logic::Number::parse(parser_.peek().text)
                                : std::nullopt;
        if (!number || number->to_int64().value_or(0) < 1) {
            parser_.fail("a number from 1, `program` or `proc`");
        }
        parser_.take();
        return {Focus::On::Specification, static_cast<std::size_t>(*number->to_int64())};
    }

    void read_step() {
        engine::WrittenStep step{.lets = std::exchange(lets_, {}), .place = parser_.take().place};
        const TokenKind first = parser_.peek().kind;
        if ((first == TokenKind::Word || first == TokenKind::Number) && parser_.at(":", 1)) {
            step.label = parser_.take().text;
            parser_.take();
        }
        step.focus = read_focus();
        const Place start = parser_.peek().place;
        step.tactic = parser_.tactic();
        const std::uint32_t tactic_end = parser_.since(start).end;
        step.proof = parser_.written_proof();
        if (step.proof.present()) {
            parser_.accept(";");
        }
        if (!at_line() && !parser_.at_line_start()) {
            parser_.fail("`;`, `|` or the next `step`");
        }
        const SourceFile& source = *context_.source();
        constexpr std::size_t longest_line = 1'000;
        step.place = parser_.since(step.place);
        step.text = source.text().substr(start.begin, tactic_end - start.begin);
        const std::string_view line = source.line(step.place.line);
        step.first_line = line.size() <= longest_line
                              ? std::string(line)
                              : "step " + engine::tactics::abbreviated(step.text);
        checker_->step(step.tactic);
        development_->steps.push_back(std::move(step));
    }

    ItemContext& context_;
    Parser& parser_;
    Environment local_;
    std::shared_ptr<engine::Development> development_ = std::make_shared<engine::Development>();
    std::optional<engine::tactics::Checker> checker_; // from the `spec` on
    std::vector<engine::Let> lets_;
    bool damaged_ = false; // a line could not be read
};

} // namespace

void read_development(ItemContext& context) {
    DevelopmentReader(context).read();
}

} // namespace uriel::frontend::angel
