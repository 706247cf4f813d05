#include "frontend/angel/steps.hpp"

#include "engine/tactics/abbreviate.hpp"

#include <utility>

#include <fmt/format.h>

namespace uriel::frontend::angel {

using engine::Focus;
using engine::syntax::Error;

StepReader::StepReader(ItemContext& context, engine::Development& development)
    : context_(context), parser_(context.parser()), development_(development),
      checks_(!context.source()->path().starts_with(engine::syntax::library_prefix)) {}

void StepReader::start(const Environment& local, const Environment& checked) {
    if (!checker_) {
        development_.names = local.names;
        development_.scope = local.scope;
        checker_.emplace(checked, [this](const Error& error) { context_.report(error); });
    }
}

void StepReader::read_step_or_let() {
    if (damaged_) {
        checker_->allow_any_name();
    }
    parser_.at("step") ? read_step() : read_let();
}

void StepReader::read_line(const std::function<void()>& read) {
    const std::size_t start = parser_.position();
    if (context_.checked(read)) {
        return;
    }
    damaged_ = true;
    if (parser_.position() == start) {
        parser_.take();
    }
    while (!parser_.at_end() && !(at_line() && parser_.at_line_start() && !at_inner_end())) {
        parser_.take();
    }
}

bool StepReader::at_next_item() const {
    return parser_.at_end() || (context_.at_item() && !parser_.at("let") && !parser_.at("const"));
}

bool StepReader::at_line() const {
    return parser_.at("step") || parser_.at("let") || parser_.at("spec") || parser_.at("var") ||
           parser_.at("const") || (parser_.at("ghost") && parser_.at("var", 1)) ||
           parser_.at("uses") || parser_.at("end") || at_next_item();
}

/// More of the development follows the `end` of a proof, or of its cases.
bool StepReader::at_inner_end() const {
    return parser_.at("end") &&
           (parser_.at("end", 1) || parser_.at("step", 1) || parser_.at("[]", 1) ||
            parser_.at_proof_line(1) || (parser_.at("let", 1) && parser_.peek(1).place.column > 1));
}

void StepReader::read_let() {
    parser_.take();
    engine::Let let{parser_.let_heading(), {}};
    let.value = parser_.term();
    parser_.accept(";");
    if (checks_) {
        checker_->let(let.name, let.value);
    }
    lets_.push_back(std::move(let));
}

Focus StepReader::read_focus() {
    if (!parser_.at("at") || parser_.at("(", 1)) {
        return {};
    }
    parser_.take();
    if (parser_.accept("program")) {
        return {Focus::On::Program};
    }
    if (parser_.accept("proc")) {
        const Node name = parser_.name("a procedure's name");
        if (checks_) {
            checker_->procedure(name);
        }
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

void StepReader::read_step() {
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
    if (checks_) {
        checker_->step(step.tactic);
    }
    development_.steps.push_back(std::move(step));
}

void check_precondition(std::vector<engine::VacuityCheck>& vacuity,
                        const engine::Program& statement, const engine::Scope& scope) {
    if (statement.is(engine::Form::Specification) && !statement.pre().is(logic::Op::True)) {
        const bool assumes = !vacuity.empty();
        vacuity = {
            {scope.claim(statement.pre()),
             fmt::format("the precondition{} contradictory, so any program meets the specification",
                         assumes ? ", axioms and `where` clauses are together" : " is")}};
    }
}

void require_steps_taken(const engine::Item& item) {
    for (const engine::Step& step : item.steps) {
        if (step.progress == engine::Progress::Failed) {
            throw engine::CannotRun(
                fmt::format("its step at line {} failed: {}", step.line, step.failure.at(0)));
        }
    }
}

} // namespace uriel::frontend::angel
