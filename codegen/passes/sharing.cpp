// A value is a tree of containers. A variable *owns* as many of its top levels as are ever changed
// in place through it: no other name leads to those. Nothing changes the deeper levels, which may
// be shared. A copy is made just where a value would bring owned levels with it, or lacks them.
#include "codegen/passes/flow.hpp"

#include <algorithm>
#include <map>
#include <ranges>
#include <set>
#include <utility>

namespace uriel::codegen {
namespace {

bool is_container(const Shape& shape) {
    return shape.is(Shape::Kind::Data) ? shape.data->form == DataShape::Form::Record
                                       : !shape.parts.empty() && !shape.is(Shape::Kind::Tuple) &&
                                             !shape.is(Shape::Kind::Object) && !shape.is_string();
}

bool has_container(const Shape& shape) {
    return shape.holds(is_container);
}

/// How many levels of its values can be changed in place. The members of a set never can.
int levels_of(const Shape& shape) {
    if (!is_container(shape) || shape.is(Shape::Kind::Set) || shape.is(Shape::Kind::Bag)) {
        return is_container(shape) ? 1 : 0;
    }
    int below = 0;
    for (const Shape& part :
         shape.is(Shape::Kind::Data) ? shape.fields(0) : std::vector{shape.parts.back()}) {
        below = std::max(below, levels_of(part));
    }
    return below + 1;
}

bool is_opaque(const Shape& shape) {
    return shape.is(Shape::Kind::Opaque);
}

/// Whether the routine may store a container that is reached through its parameter. `open` are the
/// parameters that are being asked about.
bool may_store(const Routine& routine, const Variable* parameter, std::set<const Variable*>& open) {
    if (!open.insert(parameter).second) {
        return false;
    }
    const auto carries = [&](const Expression& value) {
        return (has_container(value.shape) || value.shape.holds(is_opaque)) &&
               mentions(value, parameter);
    };
    bool found = false;
    each_statement(routine.body, [&](const Statement& statement) {
        const Routine* callee = statement.routine;
        if (callee == nullptr) {
            const bool is_change = statement.is(Statement::Kind::Change);
            found = found ||
                    std::ranges::any_of(is_change ? statement.values[0].operands : statement.values,
                                        carries);
            return;
        }
        found = found ||
                std::ranges::contains(callee->captures, parameter, &Routine::Parameter::variable);
        for (const auto [value, formal] : std::views::zip(statement.values, callee->parameters)) {
            found = found || (carries(value) &&
                              (formal.is_shared || may_store(*callee, formal.variable, open)));
        }
    });
    return found;
}

/// Whether the argument may be seen once the callee has changed it, or has returned.
bool may_outlive(const Statement& call, std::size_t position) {
    const Routine& callee = *call.routine;
    const Variable* parameter = callee.parameters[position].variable;
    const Expressions changed = places_changed(call);
    const auto is_passed = [&](const Expression& place) {
        return mentions(call.values[position], place.root());
    };
    if (std::ranges::any_of(changed | std::views::drop(call.targets.size()), is_passed) ||
        (callee.changes_object && call.receiver == nullptr)) {
        return true;
    }
    // A method copies what it keeps or returns, but not within a type of which it knows nothing.
    const bool has_a_place =
        std::ranges::any_of(changed, has_container, &Expression::shape) ||
        (callee.changes_object && parameter->shape.holds(is_opaque)) ||
        std::ranges::any_of(callee.inputs(), [](const Routine::Parameter& input) {
            return input.variable->shape.is(Shape::Kind::Object);
        });
    std::set<const Variable*> open;
    return has_a_place && may_store(callee, parameter, open);
}

bool calls_a_method(const Statement& statement) {
    return statement.routine != nullptr && statement.routine->kind == Routine::Kind::Method;
}

class Ownership {
public:
    explicit Ownership(const std::vector<Routine*>& routines) {
        for (const Routine* routine : routines) {
            if (routine->kind == Routine::Kind::Constructor) {
                for (const Variable* field : routine->member_of->fields) {
                    owned_[field] = levels_of(field->shape);
                }
            } else if (routine->kind == Routine::Kind::Method) {
                for (const Variable* result : routine->results) {
                    owned_[result] = levels_of(result->shape);
                }
            }
        }
        for (bool grew = true; std::exchange(grew, false);) {
            const auto at_least = [&](const Variable* variable, int levels) {
                grew = grew || levels > owned_[variable];
                owned_[variable] = std::max(owned_[variable], levels);
            };
            const auto alike = [&](const Expression& a, const Expression& b) {
                if (has_container(a.shape)) {
                    at_least(a.root(), owned(b) + a.depth());
                    at_least(b.root(), owned(a) + b.depth());
                }
            };
            for (const Routine* routine : routines) {
                each_statement(routine->body, [&](const Statement& statement) {
                    for (const Expression& place : places_changed(statement)) {
                        at_least(place.root(),
                                 place.depth() + (statement.is(Statement::Kind::Change) ? 1 : 0));
                    }
                    for (const auto& [a, b] : handed_over(statement)) {
                        if (!calls_a_method(statement)) {
                            alike(a, b);
                        }
                    }
                });
            }
        }
    }

    /// How many levels of a place belong to its variable.
    int owned(const Expression& place) { return std::max(owned_[place.root()] - place.depth(), 0); }

    void settle(Block& block) {
        Block made;
        for (Statement& statement : block) {
            std::ranges::for_each(statement.blocks, [&](Block& inner) { settle(inner); });
            settle(statement);
            Block copies = copies_after(statement);
            made.push_back(std::move(statement));
            made.append_range(std::move(copies));
        }
        block = std::move(made);
    }

    /// The routine copies the arguments that it would change, after its checks.
    void copy_arguments(Routine& routine) {
        auto place = std::ranges::find_if(routine.body, [](const Statement& statement) {
            return !statement.is(Statement::Kind::Do);
        });
        for (const Routine::Parameter& parameter : routine.parameters) {
            const Expression given = Expression::of(parameter.variable);
            if (owned(given) > 0) {
                place = routine.body.insert(place, assignment(given, given));
                copy(place++->values[0], owned(given));
            }
        }
    }

private:
    void settle(Statement& statement) {
        if (statement.is(Statement::Kind::Declare) || statement.is(Statement::Kind::Assign)) {
            for (std::size_t position = 0; position < statement.values.size(); ++position) {
                settle(statement.values[position], owned(statement.targets[position]));
            }
        } else if (statement.is(Statement::Kind::Change)) {
            Expression& change = statement.values[0];
            if (change.is(Operation::Push)) {
                settle(change[1], owned(change[0]) - 1);
            } else if (change.is(Operation::Append)) {
                settle_items(change[1], owned(change[0]));
            }
        } else if (statement.is(Statement::Kind::Call)) {
            for (std::size_t position = 0; position < statement.values.size(); ++position) {
                const Routine::Parameter& parameter = statement.routine->parameters[position];
                if (!parameter.is_shared &&
                    (may_outlive(statement, position) || owned_[parameter.variable] > 0)) {
                    settle(statement.values[position], owned_[parameter.variable]);
                }
            }
        }
    }

    /// A method is the same for all its callers, so one that changes more levels copies those.
    Block copies_after(const Statement& call) {
        Block copies;
        for (const auto& [place, formal] : handed_over(call)) {
            if (calls_a_method(call) && is_container(place.shape) && owned(place) > owned(formal)) {
                copies.push_back(assignment(place, place));
                copy(copies.back().values[0], owned(place));
            }
        }
        return copies;
    }

    /// The pairs of places between which a value passes with no copy.
    static std::vector<std::pair<Expression, Expression>> handed_over(const Statement& statement) {
        if (statement.is(Statement::Kind::Swap)) {
            return {{statement.targets[0], statement.targets[1]}};
        }
        std::vector<std::pair<Expression, Expression>> pairs;
        if (const Routine* callee = statement.routine;
            callee != nullptr && callee->kind != Routine::Kind::Constructor) {
            for (std::size_t position = 0; position < statement.values.size(); ++position) {
                if (callee->parameters[position].is_shared) {
                    pairs.emplace_back(statement.values[position],
                                       Expression::of(callee->parameters[position].variable));
                }
            }
            for (std::size_t position = 0; position < statement.targets.size(); ++position) {
                pairs.emplace_back(statement.targets[position],
                                   Expression::of(callee->results[position]));
            }
        }
        return pairs;
    }

    static void copy(Expression& value, int levels) {
        if (levels > 0) {
            value = {Operation::Copy, value.shape, {value}, levels};
        }
    }

    /// Makes the value one whose top levels are new, and which leads to nothing that is owned.
    void settle(Expression& value, int levels) {
        using enum Operation;
        levels = is_container(value.shape) ? std::max(levels, 0) : 0;
        if (!has_container(value.shape)) {
            return;
        }
        if (value.root() != nullptr) {
            const int own = is_container(value.shape) ? owned(value) : 0;
            return copy(value, value.is_last_use && own >= levels ? 0 : std::max(own, levels));
        }
        const auto items = [&](std::size_t count) {
            for (std::size_t position = 0; position < value.operands.size(); ++position) {
                position < count ? settle_items(value[position], levels)
                                 : settle(value[position], levels - 1);
            }
        };
        switch (value.operation) {
        case Copy:
        case Convert: return settle(value[0], levels);
        case Conditional: settle(value[1], levels); return settle(value[2], levels);
        case Gather: return settle(value.operands.back(), levels - 1);
        case Collection:
        case Construct:
        case Filled: return items(0);
        case Slice:
        case Tail:
        case Reverse:
        case Stored:
        case Updated:
        case WithField:
        case WithMember: return items(1);
        case Without:
        case Concatenate: return items(2);
        default: break;
        }
        // An operation on sets and bags makes a new one, of members that are never changed.
        if ((value.shape.is(Shape::Kind::Set) || value.shape.is(Shape::Kind::Bag)) &&
            !value.is(Apply) && !value.is(First) && !value.is_part()) {
            return;
        }
        for (Expression& operand : value.operands) {
            settle(operand, 0);
        }
        copy(value, levels);
    }

    /// The same for a value whose items are put into a new container.
    void settle_items(Expression& value, int levels) {
        if (value.root() == nullptr) {
            settle(value, levels > 1 ? levels : 0);
        } else if (std::max(owned(value), levels) > 1) {
            settle(value, levels);
        }
    }

    std::map<const Variable*, int> owned_;
};

} // namespace

void copy_shared_values(std::vector<Routine*> routines) {
    std::erase_if(routines, [](const Routine* each) {
        return each->kind == Routine::Kind::Function || each->kind == Routine::Kind::Main;
    });
    Ownership ownership(routines);
    for (Routine* routine : routines) {
        ownership.settle(routine->body);
        if (routine->is_public()) {
            ownership.copy_arguments(*routine);
        }
    }
}

} // namespace uriel::codegen
