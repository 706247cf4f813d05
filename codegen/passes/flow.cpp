#include "codegen/passes/flow.hpp"

#include <algorithm>
#include <map>
#include <ranges>
#include <set>
#include <utility>

namespace uriel::codegen {
namespace {

bool captures(const Routine* routine, const Variable* variable) {
    return routine != nullptr &&
           std::ranges::contains(routine->captures, variable, &Routine::Parameter::variable);
}

class Fates {
public:
    explicit Fates(const Variable* variable) : variable_(variable) {}

    Fate in(std::span<const Statement> statements) {
        for (const Statement& statement : statements) {
            if (const Fate fate = in(statement); fate != Fate::MaySurvive) {
                return fate;
            }
        }
        return Fate::MaySurvive;
    }

private:
    Fate in(const Statement& statement) {
        const auto reads = [&](const Expression& expression) {
            return mentions(expression, variable_);
        };
        const auto reads_target = [&](const Expression& target) {
            return (target.is_part() || statement.is(Statement::Kind::Swap)) && reads(target);
        };
        if (statement.receiver == variable_ || std::ranges::any_of(statement.values, reads) ||
            std::ranges::any_of(statement.targets, reads_target)) {
            return Fate::MayBeRead;
        }
        const bool always_branches =
            statement.is(Statement::Kind::If) && statement.blocks.size() > statement.values.size();
        Fate fate = always_branches ? Fate::Overwritten : Fate::MaySurvive;
        for (const Block& block : statement.blocks) {
            fate = std::max(fate, in(block));
        }
        if (captures(statement.routine, variable_)) {
            fate = in(*statement.routine);
        }
        return fate != Fate::MayBeRead && std::ranges::any_of(statement.targets, reads)
                   ? Fate::Overwritten
                   : fate;
    }

    /// The least fixed point, where it recurs.
    Fate in(const Routine& routine) {
        const auto [assumed, is_new] = open_.try_emplace(&routine, Fate::Overwritten);
        if (!is_new) {
            return assumed->second;
        }
        for (Fate found = in(routine.body); found > assumed->second;) {
            assumed->second = found;
            found = found == Fate::MayBeRead ? found : in(routine.body);
        }
        return open_.extract(assumed).mapped();
    }

    const Variable* variable_;
    std::map<const Routine*, Fate> open_;
};

void find_captures(const std::vector<Routine*>& routines) {
    for (Routine* routine : routines) {
        routine->captures.clear();
    }
    for (bool grew = true; std::exchange(grew, false);) {
        for (Routine* routine : routines) {
            const auto use = [&](Variable* variable, bool changes) {
                if (variable == nullptr || variable->owner == routine) {
                    return;
                }
                auto known =
                    std::ranges::find(routine->captures, variable, &Routine::Parameter::variable);
                grew = grew || known == routine->captures.end() || (changes && !known->is_shared);
                if (known == routine->captures.end()) {
                    routine->captures.push_back({variable, changes});
                } else {
                    known->is_shared = known->is_shared || changes;
                }
            };
            each_expression_in(routine->body,
                               [&](const Expression& each) { use(each.variable, false); });
            each_statement(routine->body, [&](const Statement& statement) {
                use(statement.receiver, false);
                if (statement.routine != nullptr) {
                    for (const Routine::Parameter& capture :
                         statement.routine->inputs() | std::views::drop(statement.values.size())) {
                        use(capture.variable, false);
                    }
                }
                for (const Expression& place : places_changed(statement)) {
                    use(place.root(), true);
                }
            });
        }
    }
}

/// Nothing after a block can read a variable that is declared in it, unless that is a member.
void drop_start_values(Block& block) {
    for (std::size_t position = 0; position < block.size(); ++position) {
        Statement& statement = block[position];
        std::ranges::for_each(statement.blocks, drop_start_values);
        if (statement.is(Statement::Kind::Declare) &&
            fate_of(statement.targets[0].variable, std::span(block).subspan(position + 1)) <
                (statement.targets[0].variable->is_member ? Fate::MaySurvive : Fate::MayBeRead)) {
            statement.values.clear();
        }
    }
}

/// The variable whose value is all that a statement affects, unless it is a member; else null.
Variable* sole_effect_of(const Statement& statement) {
    const bool stores =
        statement.is(Statement::Kind::Declare) || statement.is(Statement::Kind::Assign);
    Variable* variable = statement.is(Statement::Kind::Change)     ? statement.values[0][0].root()
                         : stores && statement.targets.size() == 1 ? statement.targets[0].root()
                                                                   : nullptr;
    return variable != nullptr && !variable->is_member ? variable : nullptr;
}

std::set<const Variable*> needed_in(const std::vector<Routine*>& routines) {
    std::set<const Variable*> needed;
    for (const Routine* routine : routines) {
        for (const Routine::Parameter& parameter : routine->parameters) {
            needed.insert(parameter.is_shared ? parameter.variable : nullptr);
        }
    }
    needed.insert(nullptr);
    for (std::size_t known = 0; std::exchange(known, needed.size()) < needed.size();) {
        for (const Routine* routine : routines) {
            each_statement(routine->body, [&](const Statement& statement) {
                if (!needed.contains(sole_effect_of(statement))) {
                    return;
                }
                for (const Expressions* list : {&statement.targets, &statement.values}) {
                    for (const Expression& expression : *list) {
                        each_expression(expression, [&](const Expression& each) {
                            needed.insert(each.variable);
                        });
                    }
                }
            });
        }
    }
    return needed;
}

/// Whether it dropped a condition, and so perhaps the last need of a variable.
bool drop_unneeded(Block& block, const std::set<const Variable*>& needed) {
    bool dropped = false;
    for (Statement& statement : block) {
        for (Block& inner : statement.blocks) {
            dropped = drop_unneeded(inner, needed) || dropped;
        }
        while (statement.is(Statement::Kind::If) && !statement.blocks.empty() &&
               statement.blocks.back().empty()) {
            statement.blocks.pop_back();
            dropped = dropped || statement.values.size() > statement.blocks.size();
            statement.values.resize(std::min(statement.values.size(), statement.blocks.size()));
        }
        if (statement.blocks.size() == 2 && statement.values.size() == 1 &&
            statement.blocks[0].empty()) {
            statement.values[0] = negated(std::move(statement.values[0]));
            statement.blocks.erase(statement.blocks.begin());
        }
    }
    std::erase_if(block, [&](const Statement& statement) {
        return !needed.contains(sole_effect_of(statement)) ||
               (statement.is(Statement::Kind::If) && statement.blocks.empty());
    });
    return dropped;
}

void separate(Block& block, Routine& owner, Unit& unit) {
    Block made;
    for (Statement& statement : block) {
        for (Block& inner : statement.blocks) {
            separate(inner, owner, unit);
        }
        Block after;
        const Expressions changed = places_changed(statement);
        for (std::size_t position = 0;
             statement.routine != nullptr && position < statement.values.size(); ++position) {
            Expression& argument = statement.values[position];
            const Routine::Parameter& parameter = statement.routine->parameters[position];
            if (parameter.is_shared && captures(statement.routine, argument.variable)) {
                Variable* copy =
                    &unit.variables.emplace_back(parameter.variable->name, argument.shape, &owner);
                made.push_back(declaration(copy, argument));
                after.push_back(assignment(argument, Expression::of(copy)));
                argument = Expression::of(copy);
            } else if (!parameter.is_shared && !parameter.variable->shape.is_small() &&
                       std::ranges::any_of(changed | std::views::drop(statement.targets.size()),
                                           [&](const Expression& place) {
                                               return mentions(argument, place.root());
                                           })) {
                argument = {Operation::Copy, argument.shape, {argument}};
            }
        }
        made.push_back(std::move(statement));
        made.append_range(std::move(after));
    }
    block = std::move(made);
}

} // namespace

Fate fate_of(const Variable* variable, std::span<const Statement> statements) {
    return Fates(variable).in(statements);
}

bool touches(const Statement& statement, const Variable* variable) {
    bool found = false;
    const std::span one(&statement, 1);
    each_expression_in(one,
                       [&](const Expression& each) { found = found || each.variable == variable; });
    each_statement(one, [&](const Statement& each) {
        found = found || each.receiver == variable || captures(each.routine, variable);
    });
    return found;
}

bool is_changed_in(std::span<const Statement> statements, const Variable* variable) {
    bool found = false;
    each_statement(statements, [&](const Statement& statement) {
        found =
            found || std::ranges::contains(places_changed(statement), variable, &Expression::root);
    });
    return found;
}

std::vector<Routine*> with_procedures(Routine& routine) {
    std::vector<Routine*> routines{&routine};
    for (std::size_t next = 0; next < routines.size(); ++next) {
        each_statement(routines[next]->body, [&](const Statement& call) {
            if (call.routine != nullptr && call.routine->kind == Routine::Kind::Procedure &&
                !std::ranges::contains(routines, call.routine)) {
                routines.push_back(call.routine);
            }
        });
    }
    std::ranges::reverse(routines);
    return routines;
}

void drop_dead_code(Routine& routine) {
    const std::vector<Routine*> routines = with_procedures(routine);
    for (bool again = true; std::exchange(again, false);) {
        find_captures(routines);
        for (Routine* each : routines) {
            drop_start_values(each->body);
        }
        const std::set<const Variable*> needed = needed_in(routines);
        for (Routine* each : routines) {
            again = drop_unneeded(each->body, needed) || again;
        }
    }
    find_captures(routines);
    for (const Routine* each : routines) {
        each_statement(each->body, [](const Statement& statement) {
            if (statement.is(Statement::Kind::Declare) && !statement.values.empty() &&
                statement.values[0].is(Operation::Abort)) {
                throw CannotCompile(statement.values[0].text);
            }
        });
    }
}

void separate_arguments(Routine& routine, Unit& unit) {
    for (Routine* each : with_procedures(routine)) {
        separate(each->body, *each, unit);
    }
}

} // namespace uriel::codegen
