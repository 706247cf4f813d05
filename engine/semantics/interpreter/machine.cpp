#include "engine/semantics/interpreter/machine.hpp"

#include "engine/program/printer.hpp"
#include "engine/semantics/testing/values.hpp"
#include "logic/limits.hpp"

#include <algorithm>
#include <utility>

namespace uriel::engine::semantics {

namespace {

using logic::Value;
using obligations::NamedValue;
using Kind = Instruction::Kind;

constexpr std::size_t most_saved = 4'000'000;

std::size_t weight_of(const Value& value) {
    const auto items = value.items();
    if (value.kind() == logic::ValueKind::Data) {
        return 1 + items.size(); // its fields are mostly shared, and may be very deep
    }
    return 1 + value.number().bits() / 512 +
           (items.empty() ? 0 : items.size() * weight_of(items.front()));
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
    case Kind::Choose:
    case Kind::Branch:
    case Kind::Enter:
    case Kind::Abort: return Moment::Start;
    case Kind::Leave: return Moment::EndOfBlock;
    case Kind::Skip:
        return instruction.source.is(Form::Assertion) ? std::optional(Moment::Start) : std::nullopt;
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
        if (options_->watch && !run.member) {
            tell_watcher(run, instruction);
        }
        switch (instruction.kind) {
        case Kind::Assign: assign(run, instruction); break;
        case Kind::Choose:
            if (!run.member) {
                return members_of(instruction);
            }
            values_.assign(1, *std::exchange(run.member, std::nullopt));
            finish_assignment(run, instruction);
            break;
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
    if (!local.constraint.membership.is(logic::Op::True)) {
        std::erase_if(choice.values, [&](const Value& value) {
            return !calculator_.admits(value, local.constraint);
        });
    }
    if (choice.values.empty()) {
        throw Stopped(Ending::GivenUp, "`" + local.term.name() + "` has no value to start at");
    }
    return choice;
}

Choice Machine::members_of(const Instruction& instruction) {
    calculator_.spend(1);
    const Value set = calculator_.value(instruction.expressions[0]);
    if (set.items().empty()) {
        throw Stopped(Ending::Aborted,
                      '`' + logic::to_string(instruction.source.values()[0]) + "` has no member");
    }
    return {.values = {set.items().begin(), set.items().end()}, .is_of_members = true};
}

void Machine::take(Configuration& run, const Choice& choice, std::size_t which) {
    if (choice.is_of_members) {
        run.member = choice.values.at(which);
        return;
    }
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
    if (instruction.is_simple_store && !options_->trace) {
        return assign_simply(run, instruction);
    }
    values_.clear();
    for (const Expression& expression : instruction.expressions) {
        values_.push_back(calculator_.value(expression));
    }
    finish_assignment(run, instruction);
}

/// Most assignments are `x := E` or `a[i] := E`, which need none of the lists.
void Machine::assign_simply(Configuration& run, const Instruction& instruction) {
    const Target& target = instruction.targets[0];
    Value value = calculator_.value(instruction.expressions[0]);
    Cell& cell = run.cells[target.slot];
    std::optional<std::size_t> position;
    if (!target.path.empty()) {
        position = position_in(cell.value, calculator_.number(target.indices[0]), target.term);
    }
    if (!target.constraint.is_trivial()) {
        calculator_.check(value, target);
    }
    (position ? cell.value.item(*position) : cell.value) = std::move(value);
    cell.unstarted = nullptr;
    ++run.at;
}

void Machine::finish_assignment(Configuration& run, const Instruction& instruction) {
    positions_.clear();
    keys_.clear();
    for (const Target& target : instruction.targets) {
        locate(run, target);
    }
    std::vector<NamedValue> changes;
    Cursor cursor;
    for (std::size_t i = 0; i < values_.size(); ++i) {
        const Target& target = instruction.targets[i];
        if (options_->trace) {
            changes.push_back({place_name(target, cursor), values_[i].to_string()});
        }
        store(run, target, std::move(values_[i]), cursor);
        if (options_->trace && target.is_appended_to) {
            changes.back() = {variable_of(target.term).name(),
                              run.cells[target.slot].value.to_string()};
        }
    }
    for (const Target& whole : instruction.wholes) {
        calculator_.check(run.cells[whole.slot].value, whole);
    }
    if (options_->trace) {
        report(instruction, instruction.kind == Kind::Choose ? "Choose" : "Assign",
               to_string(instruction.source), std::move(changes));
    }
    ++run.at;
}

/// Stops the run unless the target names a part that is there, or a new key of its map.
void Machine::locate(const Configuration& run, const Target& target) {
    const Value* whole = &run.cells[target.slot].value;
    const Expression* index = target.indices.data();
    for (const Descent& step : target.path) {
        if (step.kind == Descent::Kind::Element) {
            positions_.push_back(position_in(*whole, calculator_.number(*index++), target.term));
            whole = &whole->items()[positions_.back()];
        } else if (step.kind == Descent::Kind::Field) {
            const bool is_there =
                whole->number() == logic::Number(static_cast<std::int64_t>(step.constructor));
            whole = is_there ? &whole->items()[step.field] : nullptr;
        } else {
            keys_.push_back(calculator_.value(*index++));
            if (target.key && &step == &target.path.back()) {
                return calculator_.check(keys_.back(), *target.key, step.part[1]);
            }
            whole = whole->find(keys_.back());
        }
        if (whole == nullptr) {
            throw Stopped(Ending::Aborted, '`' + logic::to_string(step.part) + "` has no value");
        }
    }
}

void Machine::store(Configuration& run, const Target& target, Value value, Cursor& cursor) {
    if (!target.constraint.is_trivial()) {
        calculator_.check(value, target);
    }
    Cell& cell = run.cells[target.slot];
    store_within(cell.value, target, 0, value, cursor);
    cell.unstarted = nullptr;
}

/// No target of an assignment holds another, so what `locate` found is still there.
void Machine::store_within(Value& whole, const Target& target, std::size_t step, Value& value,
                           Cursor& cursor) {
    Value* place = &whole;
    for (; step < target.path.size(); ++step) {
        const Descent& descent = target.path[step];
        if (descent.kind == Descent::Kind::Entry) {
            const Value& key = keys_[cursor.key++];
            Value entry;
            if (!target.key || step + 1 < target.path.size()) {
                entry = *place->find(key);
                place->store(key, Value()); // or the entry would be shared, and so copied
            }
            store_within(entry, target, step + 1, value, cursor);
            return place->store(key, std::move(entry));
        }
        if (descent.kind == Descent::Kind::Field) {
            place = &place->item(descent.field);
        } else {
            const auto index = static_cast<std::int64_t>(positions_[cursor.position++]);
            place = &place->item(position_in(*place, index, target.term));
        }
    }
    if (!target.is_appended_to) {
        *place = std::move(value);
        return;
    }
    for (const Value& item : value.items()) {
        if (value.kind() == logic::ValueKind::Set) {
            place->insert(item);
        } else {
            place->append(item);
        }
    }
}

/// `a[2].key` for `a[i].key`.
std::string Machine::place_name(const Target& target, Cursor cursor) const {
    std::string name = variable_of(target.term).name();
    for (const Descent& step : target.path) {
        if (step.kind == Descent::Kind::Element) {
            name += '[' + std::to_string(positions_[cursor.position++]) + ']';
        } else if (step.kind == Descent::Kind::Entry) {
            name += '[' + keys_[cursor.key++].to_string() + ']';
        } else {
            name += '.' + (step.part.is(logic::Op::Data) ? step.part.name()
                                                         : std::to_string(step.field + 1));
        }
    }
    return name;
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
    for (const Local& local : instruction.locals) {
        if (local.is_lent && !options_->watch) {
            run.cells[local.result->slot].value = Value();
        }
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
        keys_.clear();
        locate(run, *locals[i].result);
        if (options_->trace) {
            changes.push_back({place_name(*locals[i].result, {}), values_[i].to_string()});
        }
        Cursor cursor;
        store(run, *locals[i].result, std::move(values_[i]), cursor);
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
