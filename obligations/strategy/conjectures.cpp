#include "logic/terms/function.hpp"
#include "logic/terms/traverse.hpp"
#include "obligations/counterexamples/search.hpp"
#include "obligations/strategy/strategies.hpp"

#include <algorithm>

namespace uriel::obligations {

using namespace logic;

namespace {

constexpr std::uint64_t testing_fuel = 40'000;
constexpr int rounds = 3;

struct Conjecture {
    Terms variables;
    Term claim;
    Term measure;
};

class Guesser {
public:
    explicit Guesser(const Function& function) : function_(&function) {
        for (const Declaration& parameter : function.parameters) {
            arguments_.push_back(variable("any " + parameter.name.name(), parameter.name.type()));
        }
    }

    /// Each group goes from strong to weak, and one lemma from it is enough.
    [[nodiscard]] std::vector<std::vector<Conjecture>> groups() const {
        const Term value = logic::apply(*function_, arguments_);
        std::vector<std::vector<Conjecture>> found;
        if (value.type().is_numeric()) {
            found.push_back({plain(positive(value)), plain(non_negative(value))});
        }
        for (std::size_t position = 0; position < arguments_.size(); ++position) {
            if (value.type().is_numeric() && arguments_[position].type().is_numeric()) {
                add_about_number(position, found);
            }
            if (arguments_[position].type().is(TypeKind::Array)) {
                add_about_array(position, found);
            }
            if (position > 0 && value.type().is_numeric()) {
                add_about_segment(position - 1, found);
                add_about_triangle(position - 1, found);
            }
            if (position > 0 && arguments_[position - 1].type() == arguments_[position].type()) {
                Terms swapped = arguments_;
                std::swap(swapped[position - 1], swapped[position]);
                found.push_back({plain(implies(function_->accepts(swapped),
                                               equal(value, logic::apply(*function_, swapped))))});
            }
        }
        const auto is_whole = [](Term term) { return term.type() == Type::integer(); };
        if (arguments_.size() > 1 && is_whole(value) &&
            std::all_of(arguments_.begin(), arguments_.end(), is_whole)) {
            found.push_back({common_divisor()});
            found.push_back({periodic(0, 1)});
        }
        return found;
    }

private:
    void add_about_number(std::size_t position, std::vector<std::vector<Conjecture>>& found) const {
        const Term value = logic::apply(*function_, arguments_);
        const Term argument = arguments_[position];
        const auto with = [&](Term other, const auto& claim) {
            Terms changed = arguments_;
            changed[position] = coerce(other, argument.type());
            return plain(
                implies(function_->accepts(changed), claim(logic::apply(*function_, changed))));
        };
        found.push_back(
            {plain(at_most(argument, value)), plain(implies(positive(argument), positive(value)))});
        found.push_back({plain(at_most(value, argument)),
                         plain(implies(positive(argument), at_most(value, argument)))});
        if (!occurs(function_->parameters[position].name, *function_->measure)) {
            found.push_back(
                {with(zero(), [&](Term base) { return equal(value, base + argument); }),
                 with(one(), [&](Term base) { return equal(value, base * argument); })});
            return;
        }
        const Term other = variable("any other", argument.type());
        for (const Op order : {Op::Le, Op::Ge}) {
            Conjecture monotonic = with(other, [&](Term there) {
                return implies(make(order, {other, argument}), at_most(there, value));
            });
            monotonic.variables.push_back(other);
            found.push_back({monotonic});
        }
    }

    /// A function of a segment may be a sum or a product, which splits at any point.
    void add_about_segment(std::size_t first, std::vector<std::vector<Conjecture>>& found) const {
        const Term low = arguments_[first];
        const Term high = arguments_[first + 1];
        if (low.type() != Type::integer() || high.type() != Type::integer()) {
            return;
        }
        const Term anywhere = variable("any point", Type::integer());
        for (const Term point : {high - 1, low + 1, anywhere}) {
            Terms left = arguments_;
            Terms right = arguments_;
            left[first + 1] = right[first] = point;
            found.emplace_back();
            for (const Op op : {Op::Add, Op::Mul}) {
                const Term joined =
                    make(op, {logic::apply(*function_, left), logic::apply(*function_, right)});
                found.back().push_back(
                    plain(implies(at_most(low, point) && at_most(point, high),
                                  equal(logic::apply(*function_, arguments_), joined))));
                if (point == anywhere) {
                    found.back().back().variables.push_back(point);
                }
            }
        }
    }

    /// A table of two numbers, such as Pascal's or Stirling's, may be 0 on one side of its
    /// diagonal.
    void add_about_triangle(std::size_t first, std::vector<std::vector<Conjecture>>& found) const {
        const Term row = arguments_[first];
        const Term column = arguments_[first + 1];
        if (row.type() == Type::integer() && column.type() == Type::integer()) {
            const Term vanishes = is_zero(logic::apply(*function_, arguments_));
            found.push_back({plain(implies(less(row, column), vanishes)),
                             plain(implies(less(column, row), vanishes))});
        }
    }

    /// A store on the far side of an integer argument is not seen.
    void add_about_array(std::size_t position, std::vector<std::vector<Conjecture>>& found) const {
        const Term index = variable("any index", Type::integer());
        const Term element = variable("any element", arguments_[position].type().element());
        Terms changed = arguments_;
        changed[position] = make(Op::Store, {arguments_[position], index, element});
        const Term same =
            equal(logic::apply(*function_, changed), logic::apply(*function_, arguments_));
        const auto unseen = [&](Op side, Term end) {
            Conjecture frame =
                plain(implies(function_->accepts(changed) && make(side, {index, end}), same));
            frame.variables.insert(frame.variables.end(), {index, element});
            return frame;
        };
        for (const Term end : arguments_) {
            if (end.type() == Type::integer()) {
                found.push_back({unseen(Op::Ge, end), unseen(Op::Gt, end)});
                found.push_back({unseen(Op::Le, end), unseen(Op::Lt, end)});
            }
        }
    }

    /// The induction needs this of all the arguments at once.
    [[nodiscard]] Conjecture common_divisor() const {
        const Term value = logic::apply(*function_, arguments_);
        Term claim = boolean(true);
        for (const Term argument : arguments_) {
            claim = claim && ite(is_zero(value), is_zero(argument), is_zero(mod(argument, value)));
        }
        return plain(claim);
    }

    /// What repeated subtraction leaves is a remainder.
    [[nodiscard]] Conjecture periodic(std::size_t position, std::size_t period) const {
        Terms changed = arguments_;
        changed[position] = mod(arguments_[position], arguments_[period]);
        return plain(implies(
            positive(arguments_[period]) && function_->accepts(changed),
            equal(logic::apply(*function_, arguments_), logic::apply(*function_, changed))));
    }

    [[nodiscard]] Conjecture plain(Term claim) const {
        return {arguments_, implies(function_->accepts(arguments_), claim),
                function_->at(*function_->measure, arguments_)};
    }

    const Function* function_;
    Terms arguments_;
};

} // namespace

bool calls_for_lemmas(Term goal) {
    bool found = false;
    logic::visit(goal, [&](Term part) {
        const bool divides = part.is(Op::Divide) || part.is(Op::Div) || part.is(Op::Mod);
        found = found || (divides && part[1].contains(Op::Apply)) ||
                (part.is(Op::Apply) && (part.contains(Op::Store) || part.contains(Op::Mod)));
        return !found && part.contains(Op::Apply);
    });
    return found;
}

Terms discover_lemmas(const Function& function, const Terms& context, Reduction& reduction,
                      Session& session) {
    if (!function.measure || function.measure->type() != Type::integer() ||
        !function.is_recursive()) {
        return {};
    }

    Terms lemmas;
    for (const std::vector<Conjecture>& group : Guesser(function).groups()) {
        for (const Conjecture& conjecture : group) {
            if (session.is_over() || Search({context, conjecture.claim}).run(testing_fuel)) {
                continue;
            }
            Terms hypotheses = context;
            hypotheses.insert(hypotheses.end(), lemmas.begin(), lemmas.end());
            const Term lemma = forall(conjecture.variables, conjecture.claim);
            kernel::Inference cut = Rules::cut(reduction.open(), lemma);
            Reduction step(cut.premises().front());
            step.then(Rules::weaken(step.open(), hypotheses));
            step.then(
                Rules::induction(step.open(), abstract(conjecture.measure, conjecture.variables)));
            if (const auto proof =
                    step.conclude(Rounds(session, {}, step.open()).by_rounds(rounds))) {
                reduction.then(std::move(cut), {*proof});
                lemmas.push_back(lemma);
                break;
            }
        }
    }
    return lemmas;
}

} // namespace uriel::obligations
