#include "engine/semantics/denotation/denotation.hpp"

#include "engine/program/names.hpp"
#include "engine/program/parts.hpp"
#include "logic/limits.hpp"

#include <algorithm>
#include <deque>
#include <stdexcept>
#include <utility>

namespace uriel::engine::denotation {

using logic::Term;
using logic::Terms;
using logic::Value;
using Slot = StateSpace::Slot;

namespace {

class Readers {
public:
    Readers(const StateSpace& space, const Terms& terms) {
        for (const Term term : terms) {
            readers_.emplace_back(space, term);
        }
    }

    /// Nothing when one of them is undefined.
    std::optional<std::vector<Value>> in(State state) {
        std::vector<Value> values;
        for (TermReader& reader : readers_) {
            const Value* value = reader.defined_value(state);
            if (value == nullptr) {
                return std::nullopt;
            }
            values.push_back(*value);
        }
        return values;
    }

private:
    std::deque<TermReader> readers_;
};

template <typename FromState> Denotation tabulate(const StateSpace& space, const FromState& from) {
    Denotation table(space.size());
    for (State state = 0; state < space.size(); ++state) {
        if (space.is_possible(state)) {
            table[state] = from(state);
        }
    }
    return table;
}

/// Kleene's iteration from `abort`, which ends because the lattice is finite.
template <typename Functional> Denotation least_fixed_point(State size, const Functional& unfold) {
    Denotation approximation(size);
    for (Denotation next = unfold(approximation); next != approximation;
         next = unfold(approximation)) {
        approximation = std::move(next);
    }
    return approximation;
}

/// The possible states that differ from this one only in the slots.
States variations(const StateSpace& space, State state, const std::vector<const Slot*>& slots) {
    States found{state};
    for (const Slot* slot : slots) {
        for (const State known : std::exchange(found, {})) {
            for (State digit = 0; digit < slot->count; ++digit) {
                found.push_back(slot->with_digit(known, digit));
            }
        }
    }
    std::erase_if(found, [&](State other) { return !space.is_possible(other); });
    return found;
}

std::vector<const Slot*> slots_of(const StateSpace& space, const Terms& names) {
    std::vector<const Slot*> slots;
    for (const Term name : names) {
        slots.push_back(&space.slot(name));
    }
    return slots;
}

Terms lengths_in(const Declarations& declarations) {
    Terms lengths;
    for (const logic::Declaration& declaration : declarations) {
        const Terms own = lengths_of(declaration.domain);
        lengths.insert(lengths.end(), own.begin(), own.end());
    }
    return lengths;
}

/// Also of an assumption and a coercion, whose other parts are empty or `true`.
Denotation specification(const Program& program, const StateSpace& space) {
    TermReader pre(space, program.pre());
    TermReader post(space, program.post());
    const std::vector<const Slot*> frame = slots_of(space, program.frame());
    return tabulate(space, [&](State start) {
        if (!pre.holds(start, start)) {
            return Choices::abort();
        }
        States finals = variations(space, start, frame);
        std::erase_if(finals, [&](State end) { return !post.holds(start, end); });
        return Choices::any_of(std::move(finals));
    });
}

/// False when the value has no such part. Only the last key of the path may be a new one.
bool store(Value& whole, std::span<const Term> path, std::span<const Value> indices,
           const Value& value) {
    if (path.empty()) {
        whole = value;
        return true;
    }
    if (!is_indexed(path[0])) {
        const auto [constructor, field] = position_of_field(path[0]);
        return whole.number() == logic::Number(static_cast<std::int64_t>(constructor)) &&
               store(whole.item(field), path.subspan(1), indices, value);
    }
    if (path[0].is(logic::Op::Select)) {
        const std::optional<std::size_t> position = whole.position_of(indices[0]);
        return position && store(whole.item(*position), path.subspan(1), indices.subspan(1), value);
    }
    const Value* old = whole.find(indices[0]);
    Value entry = old != nullptr ? *old : Value();
    if ((old == nullptr && path.size() > 1) ||
        !store(entry, path.subspan(1), indices.subspan(1), value)) {
        return false;
    }
    whole.store(indices[0], entry);
    return true;
}

Terms indices_on(const Terms& path) {
    Terms indices;
    for (const Term part : path) {
        if (is_indexed(part)) {
            indices.push_back(part[1]);
        }
    }
    return indices;
}

class Destination {
public:
    Destination(const StateSpace& space, Term target)
        : slot_(space.slot(variable_of(target))), path_(path_to(target)),
          indices_(space, indices_on(path_)) {}

    /// The state `now` with the value stored where the target pointed at the start.
    std::optional<State> with(State start, State now, const Value& value) {
        const std::optional<std::vector<Value>> indices = indices_.in(start);
        Value whole = slot_.value(now);
        return indices && store(whole, path_, *indices, value) ? slot_.with_value(now, whole)
                                                               : std::nullopt;
    }

private:
    const Slot& slot_;
    Terms path_;
    Readers indices_;
};

Choices if_possible(const StateSpace& space, std::optional<State> state) {
    return state && space.is_possible(*state) ? Choices::just(*state) : Choices::abort();
}

Denotation assignment(const Program& program, const StateSpace& space) {
    Readers right_sides(space, program.values());
    std::deque<Destination> targets;
    for (const Term target : program.targets()) {
        targets.emplace_back(space, target);
    }
    return tabulate(space, [&](State start) {
        const auto values = right_sides.in(start);
        std::optional<State> end = values ? std::optional(start) : std::nullopt;
        for (std::size_t target = 0; end && target < targets.size(); ++target) {
            end = targets[target].with(start, *end, (*values)[target]);
        }
        return if_possible(space, end);
    });
}

Denotation choice(const Program& program, const StateSpace& space) {
    TermReader set(space, program.values()[0]);
    Destination target(space, program.targets()[0]);
    return tabulate(space, [&](State start) {
        const Value* members = set.defined_value(start);
        if (members == nullptr || members->items().empty()) {
            return Choices::abort();
        }
        Choices all = Choices::any_of({});
        for (const Value& member : members->items()) {
            all.risk(if_possible(space, target.with(start, start, member)));
        }
        return all;
    });
}

Choices followed_by(const Choices& first, const Denotation& second) {
    return first.then([&](State state) -> const Choices& { return second[state]; });
}

/// A procedure, or the command that a parameterised one applies.
struct Routine {
    std::string name;
    const Parameters& parameters;
    State outer_size;
    StateSpace space; // of the declaration, then the parameters
    Denotation meaning;
};

Denotation application(const Routine& routine, const Terms& arguments, const StateSpace& space) {
    const Declarations formals = declarations_of(routine.parameters);
    const std::vector<const Slot*> slots = slots_of(routine.space, names_of(formals));
    std::vector<const Slot*> unset;
    for (std::size_t position = 0; position < slots.size(); ++position) {
        if (!routine.parameters[position].is_input()) {
            unset.push_back(slots[position]);
        }
    }
    Readers actuals(space, arguments);
    Readers lengths(routine.space, lengths_in(formals));
    const auto copied_out = [&](State caller, State callee) {
        std::optional<State> end =
            caller - caller % routine.outer_size + callee % routine.outer_size;
        for (std::size_t position = 0; end && position < slots.size(); ++position) {
            if (routine.parameters[position].is_output()) {
                end = space.slot(arguments[position])
                          .with_value(*end, slots[position]->value(callee));
            }
        }
        return if_possible(space, end);
    };
    return tabulate(space, [&](State caller) {
        const auto values = actuals.in(caller);
        std::optional<State> entry =
            values ? std::optional(caller % routine.outer_size) : std::nullopt;
        for (std::size_t position = 0; entry && position < slots.size(); ++position) {
            if (routine.parameters[position].is_input()) {
                entry = slots[position]->with_value(*entry, (*values)[position]);
            }
        }
        const States entries = entry ? variations(routine.space, *entry, unset) : States();
        if (entries.empty() || !lengths.in(*entry)) {
            return Choices::abort();
        }
        return followed_by(Choices::any_of(entries), routine.meaning).then([&](State callee) {
            return copied_out(caller, callee);
        });
    });
}

Choices projected(const Choices& inner, State outer_size) {
    return inner.then([&](State state) { return Choices::just(state % outer_size); });
}

class Semantics {
public:
    Denotation of(const Program& program, const StateSpace& space) {
        switch (program.form()) {
        case Form::Skip: return tabulate(space, Choices::just);
        case Form::Abort: return Denotation(space.size());
        case Form::Specification:
        case Form::Assertion:
        case Form::Assumption:
        case Form::Coercion: return specification(program, space);
        case Form::Assignment: return assignment(program, space);
        case Form::Choice: return choice(program, space);
        case Form::Sequence: return sequence(program, space);
        case Form::Alternation:
        case Form::Iteration: return guarded(program, space);
        case Form::VarBlock:
        case Form::ConBlock: return block(program, space);
        case Form::ProcBlock: return procedure_block(program, space);
        case Form::Call:
            return application(routine_named(program.name()), program.arguments(), space);
        case Form::Parameterised: return parameterised(program, space);
        case Form::Command: break;
        }
        throw std::logic_error("an abstract command has no one meaning");
    }

private:
    Denotation sequence(const Program& program, const StateSpace& space) {
        Denotation so_far;
        for (const Program& statement : program.statements()) {
            Denotation next = of(statement, space);
            so_far = so_far.empty() ? std::move(next) : tabulate(space, [&](State state) {
                return followed_by(so_far[state], next);
            });
        }
        return so_far;
    }

    Denotation guarded(const Program& program, const StateSpace& space) {
        std::vector<Denotation> bodies;
        for (const Program& body : program.parts()) {
            bodies.push_back(of(body, space));
        }
        Readers guards(space, program.guards());
        std::vector<bool> is_stuck(space.size());
        Denotation once = tabulate(space, [&](State state) {
            const auto truths = guards.in(state);
            Choices all = Choices::any_of({});
            bool is_enabled = false;
            for (std::size_t branch = 0; truths && branch < bodies.size(); ++branch) {
                if ((*truths)[branch].truth()) {
                    all.risk(bodies[branch][state]);
                    is_enabled = true;
                }
            }
            is_stuck[state] = truths && !is_enabled;
            return is_enabled ? all : Choices::abort();
        });
        if (program.is(Form::Alternation)) {
            return once;
        }
        return least_fixed_point(space.size(), [&](const Denotation& loop) {
            return tabulate(space, [&](State state) {
                return is_stuck[state] ? Choices::just(state) : followed_by(once[state], loop);
            });
        });
    }

    /// The demon starts a local variable, and the angel a logical constant.
    Denotation block(const Program& program, const StateSpace& space) {
        const StateSpace inner = space.extended(program.declarations());
        const Denotation body = of(program.body(), inner);
        const std::vector<const Slot*> locals = slots_of(inner, names_of(program.declarations()));
        Readers lengths(space, lengths_in(program.declarations()));
        return tabulate(space, [&](State state) {
            const States starts = variations(inner, state, locals);
            Choices all;
            if (program.is(Form::ConBlock)) {
                for (const State start : starts) {
                    all.offer(projected(body[start], space.size()));
                }
            } else if (!starts.empty() && lengths.in(state)) {
                all = projected(followed_by(Choices::any_of(starts), body), space.size());
            }
            return all;
        });
    }

    Denotation parameterised(const Program& program, const StateSpace& space) {
        Routine routine = routine_for(program, space);
        routine.meaning = of(program.body(), routine.space);
        return application(routine, program.arguments(), space);
    }

    Denotation procedure_block(const Program& program, const StateSpace& space) {
        Routine routine = routine_for(program, space);
        routines_.push_back(&routine);
        const auto unfold = [&](const Denotation& calls) {
            routine.meaning = calls;
            return body_on_entry(program, routine.space);
        };
        routine.meaning = program.body().contains(Form::Call)
                              ? least_fixed_point(routine.space.size(), unfold)
                              : unfold({});
        Denotation main = of(program.main(), space);
        routines_.pop_back();
        return main;
    }

    Denotation body_on_entry(const Program& block, const StateSpace& space) {
        const std::optional<Variant>& variant = block.procedure()->variant;
        if (!variant) {
            return of(block.body(), space);
        }
        const StateSpace inner =
            space.extended({{variant->name, logic::Domain(variant->name.type())}});
        const Denotation body = of(block.body(), inner);
        TermReader measure(space, variant->measure);
        return tabulate(space, [&](State state) {
            const auto entry = inner.slot(variant->name).with_value(state, measure.value(state));
            if (!entry) {
                throw logic::LimitExceeded("a variant lies outside the carrier");
            }
            return projected(body[*entry], space.size());
        });
    }

    static Routine routine_for(const Program& program, const StateSpace& space) {
        return {program.name(), program.parameters(), space.size(),
                space.extended(declarations_of(program.parameters()))};
    }

    [[nodiscard]] const Routine& routine_named(const std::string& name) const {
        const auto found = std::find_if(routines_.rbegin(), routines_.rend(),
                                        [&](const Routine* known) { return known->name == name; });
        if (found == routines_.rend()) {
            throw std::logic_error("`" + name + "` is not declared in the program");
        }
        return **found;
    }

    std::vector<const Routine*> routines_;
};

} // namespace

Denotation denote(const Program& program, const StateSpace& space) {
    return Semantics().of(program, space);
}

std::optional<State> breach_of_refinement(const Denotation& abstract, const Denotation& concrete) {
    for (State state = 0; state < abstract.size(); ++state) {
        if (!abstract[state].is_refined_by(concrete.at(state))) {
            return state;
        }
    }
    return std::nullopt;
}

} // namespace uriel::engine::denotation
