#include "codegen/passes/flow.hpp"

#include <algorithm>
#include <ranges>

namespace uriel::codegen {
namespace {

/// Declares the variable, which is assigned before it is read, as late and as deep as it can be.
void declare_within(Block& block, std::size_t from, Variable* variable) {
    const auto uses = [&](const Statement& statement) { return touches(statement, variable); };
    const auto first =
        std::find_if(block.begin() + static_cast<std::ptrdiff_t>(from), block.end(), uses);
    if (first == block.end()) {
        return;
    }
    if (first->is(Statement::Kind::Assign) && first->targets.size() == 1) {
        first->kind = Statement::Kind::Declare;
        return;
    }
    const auto is_tested = [&](const Expression& condition) {
        return mentions(condition, variable);
    };
    const auto has_use = [&](const Block& inner) { return std::ranges::any_of(inner, uses); };
    if (std::ranges::count_if(first->blocks, has_use) != 1 ||
        std::any_of(first + 1, block.end(), uses) ||
        std::ranges::any_of(first->values, is_tested)) {
        block.insert(first, declaration(variable));
        return;
    }
    for (Block& inner : first->blocks) {
        declare_within(inner, 0, variable);
    }
}

void place_declarations(Block& block) {
    for (std::size_t position = block.size(); position-- > 0;) {
        std::ranges::for_each(block[position].blocks, place_declarations);
        if (block[position].is(Statement::Kind::Declare) && block[position].values.empty()) {
            Variable* variable = block[position].targets[0].variable;
            block.erase(block.begin() + static_cast<std::ptrdiff_t>(position));
            declare_within(block, position, variable);
        }
    }
}

/// Whether the operation keeps, or builds on, the operand's value.
bool consumes(const Expression& whole, std::size_t position) {
    using enum Operation;
    const bool builds_on = whole.is(Concatenate) || whole.is(Stored) || whole.is(Updated) ||
                           whole.is(Union) || whole.is(WithField) || whole.is(WithMember) ||
                           whole.is(Reverse) || whole.is(Without);
    return whole.is(Construct) || (builds_on && position == 0) || (whole.is(Push) && position == 1);
}

class LastUses {
public:
    explicit LastUses(const Routine& routine) : routine_(routine) {}

    void mark(Block& block) {
        for (std::size_t position = 0; position < block.size(); ++position) {
            Statement& statement = block[position];
            // After a loop's body comes the loop.
            ahead_.push_back(
                std::span(block).subspan(position + (statement.is(Statement::Kind::Loop) ? 0 : 1)));
            for (Block& inner : statement.blocks) {
                mark(inner);
            }
            if (statement.is(Statement::Kind::Declare) || statement.is(Statement::Kind::Assign) ||
                statement.is(Statement::Kind::Change)) {
                for (Expression& value : statement.values) {
                    mark(value, statement);
                }
            }
            ahead_.pop_back();
        }
    }

private:
    void mark(Expression& value, const Statement& statement) {
        if (value.is(Operation::Name)) {
            value.is_last_use = !value.shape.is_small() && is_last_use(value.variable, statement);
        }
        for (std::size_t position = 0; position < value.operands.size(); ++position) {
            if (consumes(value, position)) {
                mark(value[position], statement);
            }
        }
    }

    [[nodiscard]] bool is_last_use(const Variable* variable, const Statement& statement) const {
        const bool is_overwritten =
            std::ranges::contains(statement.targets, variable, &Expression::variable);
        int uses = is_overwritten ? -1 : 0;
        each_expression_in({&statement, 1}, [&](const Expression& each) {
            uses += each.variable == variable ? 1 : 0;
        });
        const std::vector<Routine::Parameter> inputs = routine_.inputs();
        const auto input = std::ranges::find(inputs, variable, &Routine::Parameter::variable);
        // An input that is never changed is only borrowed.
        if (uses != 1 || (input != inputs.end() && !is_changed_in(routine_.body, variable))) {
            return false;
        }
        Fate fate = is_overwritten ? Fate::Overwritten : Fate::MaySurvive;
        for (const std::span<const Statement> rest : ahead_ | std::views::reverse) {
            fate = fate == Fate::MaySurvive ? fate_of(variable, rest) : fate;
        }
        return fate == Fate::Overwritten || (fate == Fate::MaySurvive && !variable->is_member &&
                                             (input == inputs.end() || !input->is_shared));
    }

    const Routine& routine_;
    std::vector<std::span<const Statement>> ahead_;
};

/// Whether it is a call whose one effect on the caller's variables is that result.
bool gives_only(const Statement& call, const Expression& result) {
    const Expressions changed = places_changed(call);
    return call.is(Statement::Kind::Call) && call.routine->captures.empty() &&
           call.targets.size() == 1 && changed.size() == 1 && is_same(changed[0], result);
}

} // namespace

void place_variables(Routine& routine) {
    for (Routine* each : with_procedures(routine)) {
        place_declarations(each->body);
        LastUses(*each).mark(each->body);
    }
}

void return_directly(Routine& routine) {
    Block& body = routine.body;
    if (body.size() < 2 || !body.back().is(Statement::Kind::Return) ||
        body.back().values.size() != 1) {
        return;
    }
    Statement& last = body[body.size() - 2];
    if (last.is(Statement::Kind::Declare) && !last.values.empty() &&
        is_same(last.targets[0], body.back().values[0])) {
        body.back().values = std::move(last.values);
        body.back().values[0].is_last_use = false;
        body.erase(body.end() - 2);
    } else if (body.size() > 2 && gives_only(last, body.back().values[0]) &&
               body[body.size() - 3].values.empty() &&
               body[body.size() - 3].is(Statement::Kind::Declare) &&
               is_same(body[body.size() - 3].targets[0], last.targets[0]) &&
               std::ranges::none_of(routine.inputs(), &Routine::Parameter::is_shared)) {
        last.targets.clear();
        last.is_returned = true;
        body.pop_back();
        body.erase(body.end() - 2);
    }
}

} // namespace uriel::codegen
