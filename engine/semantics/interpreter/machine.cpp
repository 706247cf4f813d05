#include "engine/semantics/interpreter/machine.hpp"

#include "engine/program/printer.hpp"
#include "engine/semantics/testing/values.hpp"
#include "logic/limits.hpp"

#include <algorithm>

namespace uriel::engine::semantics {

namespace {

using logic::Value;
using obligations::NamedValue;
using Kind = Instruction::Kind;

constexpr std::size_t most_saved = 4'000'000;

std::size_t weight_of(const Value& value) {
    const auto items = value.items();
    return 1 + value.number().bits() / 512 +
           (items.empty() ? 0 : items.size() * weight_of(items.front()));
}

/// `a[2]` for `a[i]`; its indices are the positions from `first` on.
std::string place_name(const Target& target, const std::vector<std::size_t>& positions,
                       std::size_t first) {
    std::string name = variable_of(target.term).name();
    for (std::size_t i = 0; i < target.indices.size(); ++i) {
        name += '[' + std::to_string(positions[first + i]) + ']';
    }
    return name;
}

std::string heading_of(const Instruction& enter) {
    if (enter.source.is(Form::VarBlock)) {
        return "var " + logic::to_string(enter.source.declarations());
    }
    return enter.source.is(Form::Call) ? to_string(enter.source)
                                       : to_string(enter.source.parameters());
}

std::optional<Moment> moment_of(const Instruction& instruction) {
    switch (instruction.kind) {
    case Kind::Assign:
    case Kind::Branch:
    case Kind::Enter:
    case Kind::Abort: return Moment::Start;
    case Kind::Leave: return Moment::EndOfBlock;
    case Kind::Jump:
        if (instruction.source.is(Form::Alternation)) {
            return std::nullopt;
        }
        return instruction.source.is(Form::Iteration) ? Moment::EndOfTurn : Moment::Start;
    default: return std::nullopt;
    }
}

} // namespace

std::size_t Configuration::weight() const {
    std::size_t total = 4 + calls.size();
    for (const Cells* part : {&cells, &saved}) {
        for (const Cell& cell : *part) {
            total += weight_of(cell.value);
        }
    }
    return total;
}

Machine::Machine(const Listing& listing, const logic::Valuation& initial, const RunOptions& options)
    : listing_(&listing), initial_(&initial), options_(&options),
      calculator_(initial, options.fuel) {}

Configuration Machine::start() const {
    Configuration run;
    run.cells.resize(listing_->slots);
    for (const Target& input : listing_->inputs) {
        const auto given = initial_->find(input.term);
        run.cells[input.slot] = given == initial_->end() ? Cell{{}, &input} : Cell{given->second};
    }
    return run;
}

logic::Valuation Machine::state_of(const Configuration& run) const {
    logic::Valuation state = *initial_;
    for (const Target& input : listing_->inputs) {
        if (run.cells[input.slot].unstarted == nullptr) {
            state[input.term] = run.cells[input.slot].value;
        }
    }
    return state;
}

int Machine::line_of(const Configuration& run) const {
    return listing_->instructions[run.at].source.line();
}

std::optional<Choice> Machine::advance(Configuration& run) {
    calculator_.read_from(run.cells);
    try {
        return steps(run);
    } catch (const logic::LimitExceeded& limit) {
        throw Stopped(Ending::GivenUp, limit.what());
    }
}

std::optional<Choice> Machine::steps(Configuration& run) {
    while (true) {
        const Instruction& instruction = listing_->instructions[run.at];
        for (const Slot slot : instruction.reads) {
            if (run.cells[slot].unstarted != nullptr) {
                return start_of(*run.cells[slot].unstarted);
            }
        }
        if (options_->watch) {
            tell_watcher(run, instruction);
        }
        switch (instruction.kind) {
        case Kind::Assign: assign(run, instruction); break;
        case Kind::Branch:
            if (!branch(run, instruction)) {
                return Choice{enabled_};
            }
            break;
        case Kind::Jump: run.at = instruction.target; break;
        case Kind::Enter: enter(run, instruction); break;
        case Kind::Leave: leave(run, instruction); break;
        case Kind::Call: call(run, instruction); break;
        case Kind::Return:
            depth_ -= listing_->instructions[run.calls.back()].depth + 1;
            run.at = run.calls.back() + 1;
            run.calls.pop_back();
            break;
        case Kind::Skip:
            report(instruction, "Skip", "skip");
            ++run.at;
            break;
        case Kind::Abort: throw Stopped(Ending::Aborted, "`abort` is reached");
        case Kind::Halt: return std::nullopt;
        }
    }
}

Choice Machine::start_of(const Target& local) {
    for (const Target& input : listing_->inputs) {
        if (input.slot == local.slot) {
            throw MissingInput(input.term);
        }
    }
    const logic::Domain domain = calculator_.measured(local.constraint);
    calculator_.spend(elements_of(domain));
    const auto& source = options_->starting_values;
    Choice choice{{}, local.slot, source ? source(domain) : a_few_values(domain)};
    if (choice.values.empty()) {
        throw Stopped(Ending::GivenUp, "`" + local.term.name() + "` has no value to start at");
    }
    return choice;
}

void Machine::take(Configuration& run, const Choice& choice, std::size_t which) {
    if (choice.values.empty()) {
        enter_body(run, listing_->instructions[run.at], choice.guards.at(which));
        return;
    }
    if (options_->trace) {
        const std::string& name = run.cells[choice.local].unstarted->term.name();
        report(listing_->instructions[run.at], "Start", name,
               {{name, choice.values.at(which).to_string()}});
    }
    run.cells[choice.local] = {choice.values.at(which)};
}

void Machine::assign(Configuration& run, const Instruction& instruction) {
    calculator_.spend(1);
    values_.clear();
    positions_.clear();
    for (const Expression& expression : instruction.expressions) {
        values_.push_back(calculator_.value(expression));
    }
    for (const Target& target : instruction.targets) {
        locate(run, target);
    }
    std::vector<NamedValue> changes;
    std::size_t position = 0;
    for (std::size_t i = 0; i < values_.size(); ++i) {
        if (options_->trace) {
            changes.push_back(
                {place_name(instruction.targets[i], positions_, position), values_[i].to_string()});
        }
        store(run, instruction.targets[i], std::move(values_[i]), position);
    }
    if (options_->trace) {
        report(instruction, "Assign", to_string(instruction.source), std::move(changes));
    }
    ++run.at;
}

void Machine::locate(const Configuration& run, const Target& target) {
    const Value* array = &run.cells[target.slot].value;
    for (const Expression& index : target.indices) {
        positions_.push_back(position_in(*array, calculator_.number(index), target.term));
        array = &array->items()[positions_.back()];
    }
}

void Machine::store(Configuration& run, const Target& target, Value value, std::size_t& position) {
    if (!target.constraint.is_trivial()) {
        calculator_.check(value, target);
    }
    Cell& cell = run.cells[target.slot];
    Value* place = &cell.value;
    for (std::size_t level = 0; level < target.indices.size(); ++level) {
        // An earlier store of the same assignment may have put a shorter array here.
        const auto index = static_cast<std::int64_t>(positions_[position++]);
        place = &place->item(position_in(*place, index, target.term));
    }
    *place = std::move(value);
    cell.unstarted = nullptr;
}

/// False when several guards hold; `enabled_` then has them.
bool Machine::branch(Configuration& run, const Instruction& instruction) {
    calculator_.spend(1);
    if (instruction.is_loop && ++cycle_.turns >= cycle_.stride) {
        look_for_cycle(run);
    }
    enabled_.clear();
    for (std::size_t i = 0; i < instruction.expressions.size(); ++i) {
        if (calculator_.truth(instruction.expressions[i])) {
            enabled_.push_back(i);
        }
    }
    if (enabled_.size() == 1) {
        enter_body(run, instruction, enabled_.front());
    } else if (enabled_.empty() && !instruction.is_loop) {
        throw Stopped(Ending::Aborted, "no guard of the alternation holds");
    } else if (enabled_.empty()) {
        if (options_->trace && instruction.source.is_classical()) {
            report(instruction, "WhileFalse", logic::to_string(instruction.source.guards()[0]));
        } else if (options_->trace) {
            report(instruction, "DoExit", "no guard holds");
        }
        run.at = instruction.target;
    }
    return enabled_.size() <= 1;
}

void Machine::enter_body(Configuration& run, const Instruction& instruction, std::size_t guard) {
    run.at = instruction.bodies[guard];
    if (!options_->trace) {
        return;
    }
    const logic::Terms& guards = instruction.source.guards();
    if (!instruction.source.is_classical()) {
        report(instruction, instruction.is_loop ? "Do" : "If", logic::to_string(guards[guard]));
    } else if (instruction.is_loop) {
        report(instruction, "WhileTrue", logic::to_string(guards[0]));
    } else {
        report(instruction, guard == 0 ? "IfTrue" : "IfFalse", logic::to_string(guards[0]));
    }
}

void Machine::enter(Configuration& run, const Instruction& instruction) {
    calculator_.spend(1);
    values_.clear();
    for (const Local& local : instruction.locals) {
        values_.push_back(local.argument ? calculator_.value(*local.argument) : Value());
    }
    std::vector<NamedValue> changes;
    for (std::size_t i = 0; i < values_.size(); ++i) {
        const Local& local = instruction.locals[i];
        for (const std::optional<Expression>& length : local.self.constraint.lengths) {
            if (length) {
                calculator_.number(*length); // only to see that it is defined
            }
        }
        if (local.argument) {
            calculator_.check(values_[i], local.self);
        }
        if (local.argument && options_->trace) {
            changes.push_back({local.self.term.name(), values_[i].to_string()});
        }
        Cell& cell = run.cells[local.self.slot];
        run.saved.push_back(std::move(cell));
        cell = {std::move(values_[i]), local.argument ? nullptr : &local.self};
    }
    if (options_->trace) {
        report(instruction, instruction.source.is(Form::VarBlock) ? "Block" : "Call",
               heading_of(instruction), std::move(changes));
    }
    ++run.at;
}

void Machine::leave(Configuration& run, const Instruction& instruction) {
    const std::vector<Local>& locals = listing_->instructions[instruction.target].locals;
    values_.resize(locals.size());
    for (std::size_t i = locals.size(); i-- > 0;) {
        Cell& cell = run.cells[locals[i].self.slot];
        values_[i] = std::move(cell.value);
        cell = std::move(run.saved.back());
        run.saved.pop_back();
    }
    std::vector<NamedValue> changes;
    for (std::size_t i = 0; i < locals.size(); ++i) {
        if (!locals[i].result) {
            continue;
        }
        positions_.clear();
        locate(run, *locals[i].result);
        if (options_->trace) {
            changes.push_back(
                {place_name(*locals[i].result, positions_, 0), values_[i].to_string()});
        }
        std::size_t position = 0;
        store(run, *locals[i].result, std::move(values_[i]), position);
    }
    values_.clear();
    if (!changes.empty()) {
        report(instruction, "Return", heading_of(instruction), std::move(changes));
    }
    ++run.at;
}

void Machine::call(Configuration& run, const Instruction& instruction) {
    if (run.calls.size() + run.saved.size() > most_saved) {
        throw Stopped(Ending::GivenUp,
                      "out of room after " + std::to_string(run.calls.size()) + " nested calls");
    }
    run.calls.push_back(run.at);
    run.at = instruction.target;
    depth_ += instruction.depth + 1;
}

void Machine::look_for_cycle(const Configuration& run) {
    if (run == cycle_.landmark) {
        throw Stopped(Ending::Diverges,
                      "the loop comes back to a state that it was in, so it can run for ever");
    }
    cycle_.turns = 0;
    if (++cycle_.looks == cycle_.patience) {
        cycle_ = {run, run.weight(), 0, 0, 2 * cycle_.patience};
    }
}

void Machine::tell_watcher(const Configuration& run, const Instruction& instruction) const {
    const std::optional<Moment> moment = moment_of(instruction);
    if (!moment) {
        return;
    }
    options_->watch(instruction.statement, *moment, [&] {
        logic::Valuation state = *initial_;
        for (Slot slot = 0; slot < run.cells.size(); ++slot) {
            if (run.cells[slot].unstarted == nullptr) {
                state[listing_->names[slot]] = run.cells[slot].value;
            }
        }
        return state;
    });
}

void Machine::report(const Instruction& instruction, std::string_view rule, std::string text,
                     std::vector<NamedValue> changes) const {
    if (options_->trace) {
        options_->trace({depth_ + instruction.depth, instruction.source.line(), rule,
                         std::move(text), std::move(changes)});
    }
}

} // namespace uriel::engine::semantics
