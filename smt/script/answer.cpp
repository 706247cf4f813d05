#include "smt/script/answer.hpp"

#include <algorithm>
#include <map>

namespace uriel::smt {
namespace {

using logic::Number;
using logic::Type;
using logic::TypeKind;
using logic::Value;

struct Expression {
    std::string atom;
    std::vector<Expression> items;
};

/// The expressions of the text, as the items of one; nothing when its brackets do not match.
std::optional<Expression> parse(std::string_view text) {
    constexpr std::size_t deepest = 200;
    constexpr std::string_view separators = " \t\r\n()";
    std::vector<Expression> open(1);
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (text[at] == '(') {
            open.emplace_back();
        } else if (text[at] == ')' && open.size() > 1) {
            open[open.size() - 2].items.push_back(std::move(open.back()));
            open.pop_back();
        } else if (text[at] == ')' || open.size() > deepest) {
            return std::nullopt;
        } else if (separators.find(text[at]) == std::string_view::npos) {
            const std::size_t end = std::min(text.find_first_of(separators, at), text.size());
            open.back().items.push_back({std::string(text.substr(at, end - at))});
            at = end - 1;
        }
    }
    return open.size() == 1 ? std::optional(std::move(open[0])) : std::nullopt;
}

std::optional<Number> number_of(const Expression& expression) {
    const std::vector<Expression>& items = expression.items;
    if (items.size() < 2) {
        return Number::parse(expression.atom);
    }
    const std::optional<Number> first = number_of(items[1]);
    if (first && items.size() == 2 && items[0].atom == "-") {
        return -*first;
    }
    const auto second =
        items.size() == 3 && items[0].atom == "/" ? number_of(items[2]) : std::nullopt;
    return first && second && !second->is_zero() ? std::optional(*first / *second) : std::nullopt;
}

class ValueReader {
public:
    std::optional<Value> read(const Expression& expression, Type type) {
        if (type.is(TypeKind::Bool)) {
            return Value::of_bool(expression.atom == "true");
        }
        if (type.is_numeric()) {
            const std::optional<Number> number = number_of(expression);
            const bool fits = number && (number->is_integer() || type.is(TypeKind::Real));
            return fits ? std::optional(Value::of_number(*number)) : std::nullopt;
        }
        if (type.is(TypeKind::Pair)) {
            return std::nullopt;
        }
        // cvc5 writes a member as `(as @S0_1 S0)`.
        const std::string& name =
            expression.items.size() > 1 ? expression.items[1].atom : expression.atom;
        auto& members = members_[type.hash()];
        return Value::element(members.try_emplace(name, members.size()).first->second);
    }

private:
    std::map<std::size_t, std::map<std::string, std::int64_t>> members_;
};

bool read_values(const Expression& list, const Script& script, Answer& answer) {
    if (list.items.size() != script.probes.size()) {
        return false;
    }
    ValueReader reader;
    for (const Expression& entry : list.items) {
        const std::size_t position = answer.values.size();
        if (entry.items.size() != 2 || entry.items[0].atom != probe_name(position)) {
            return false;
        }
        answer.values.push_back(reader.read(entry.items[1], script.probes[position]));
    }
    return true;
}

bool read_core(const Expression& list, const Script& script, Answer& answer) {
    for (std::size_t position = 0; position < script.tracked; ++position) {
        const std::string name = tracker_name(position);
        if (std::any_of(list.items.begin(), list.items.end(),
                        [&](const Expression& item) { return item.atom == name; })) {
            answer.core.push_back(position);
        }
    }
    return list.atom.empty() && answer.core.size() == list.items.size();
}

} // namespace

Answer read_answer(std::string_view transcript, const Script& script) {
    Answer answer{.status = Status::Fault, .transcript = std::string(transcript)};
    const std::optional<Expression> whole = parse(transcript);
    if (!whole || whole->items.empty()) {
        return answer;
    }
    const std::vector<Expression>& items = whole->items;
    const auto followed_by = [&](bool wanted, auto read) {
        return items.size() == (wanted ? 2U : 1U) && (!wanted || read(items[1], script, answer));
    };
    answer.effort_spent = items[0].atom == "spent";
    if ((items[0].atom == "unknown" || answer.effort_spent) && items.size() == 1) {
        answer.status = Status::Unknown;
    } else if (items[0].atom == "sat" && followed_by(!script.probes.empty(), read_values)) {
        answer.status = Status::Sat;
    } else if (items[0].atom == "unsat" && followed_by(script.tracked > 0, read_core)) {
        answer.status = Status::Unsat;
    }
    return answer;
}

bool is_complete(std::string_view text) {
    return text.ends_with('\n') && text.find_first_not_of(" \t\r\n") != std::string_view::npos &&
           std::count(text.begin(), text.end(), '(') <= std::count(text.begin(), text.end(), ')');
}

} // namespace uriel::smt
