#include "obligations/verdicts/finding.hpp"

#include <algorithm>
#include <array>
#include <iomanip>
#include <sstream>

namespace uriel::obligations {

namespace {

using logic::Value;
using logic::ValueKind;

void write(std::ostream& out, const std::string& text) {
    out << ' ' << std::quoted(text);
}

void write(std::ostream& out, std::int64_t number) {
    out << ' ' << number;
}

void write(std::ostream& out, const Value& value) {
    out << ' ' << static_cast<int>(value.kind()) << ' ' << value.number().to_string() << ' '
        << value.items().size();
    for (const Value& item : value.items()) {
        write(out, item);
    }
    if (value.kind() == ValueKind::Data) {
        write(out, value.constructor());
    }
}

template <typename Item>
void write(std::ostream& out, const std::pair<const std::string, Item>& entry) {
    write(out, entry.first);
    write(out, entry.second);
}

template <typename Items> void write_all(std::ostream& out, const Items& items) {
    out << ' ' << items.size();
    for (const auto& item : items) {
        write(out, item);
    }
}

void read(std::istream& in, std::string& text) {
    in >> std::quoted(text);
}

void read(std::istream& in, std::int64_t& number) {
    in >> number;
}

void read(std::istream& in, Value& value);

template <typename Item> void read(std::istream& in, std::pair<std::string, Item>& entry) {
    read(in, entry.first);
    read(in, entry.second);
}

template <typename Item> std::vector<Item> read_all(std::istream& in) {
    std::size_t count = 0;
    std::vector<Item> items;
    for (in >> count; in && items.size() < count;) {
        read(in, items.emplace_back());
    }
    return items;
}

template <typename Item> std::map<std::string, Item> read_map(std::istream& in) {
    const auto entries = read_all<std::pair<std::string, Item>>(in);
    return {entries.begin(), entries.end()};
}

void read(std::istream& in, Value& value) {
    int kind = -1;
    std::string digits;
    in >> kind >> digits;
    const logic::Number number = logic::Number::parse(digits).value_or(0);
    std::vector<Value> items = read_all<Value>(in);
    switch (static_cast<ValueKind>(kind)) {
    case ValueKind::Bool: value = Value::of_bool(!number.is_zero()); return;
    case ValueKind::Number: value = Value::of_number(number); return;
    case ValueKind::Element: value = Value::element(number.to_int64().value_or(0)); return;
    case ValueKind::Array: value = Value::array(std::move(items)); return;
    case ValueKind::Bag: value = Value::bag(std::move(items)); return;
    case ValueKind::Set: value = Value::set(std::move(items)); return;
    case ValueKind::Tuple: value = Value::tuple(std::move(items)); return;
    case ValueKind::Char: value = Value::character(number.to_int64().value_or(0)); return;
    case ValueKind::Map:
        if (std::ranges::all_of(items,
                                [](const Value& entry) { return entry.items().size() == 2; })) {
            value = Value::map(std::move(items));
            return;
        }
        break;
    case ValueKind::Data:
        read(in, digits);
        value = Value::constructed(static_cast<std::size_t>(number.to_int64().value_or(0)), digits,
                                   std::move(items));
        return;
    }
    in.setstate(std::ios::failbit);
}

} // namespace

std::string Finding::to_record() const {
    std::ostringstream out;
    const auto [choice, chosen_operator] = unspecified.value_or(std::pair(0, -1));
    out << static_cast<int>(outcome) << ' ' << std::quoted(by) << ' ' << piece << ' ' << choice
        << ' ' << chosen_operator << ' ' << rounds << ' ' << inductions << ' ' << seconds_allowed
        << ' ' << out_of_time << ' ' << std::quoted(limit) << ' ' << statements.size() << ' '
        << values.size();
    for (const std::size_t statement : statements) {
        out << ' ' << statement;
    }
    for (const NamedValue& value : values) {
        out << ' ' << std::quoted(value.name) << ' ' << std::quoted(value.value);
    }
    write_all(out, exact);
    write_all(out, carriers);
    write_all(out, oracles);
    write(out, conjunct);
    write_all(out, notes);
    out << ' ' << was_exhausted << " end";
    return out.str();
}

std::optional<Finding> Finding::from_record(const std::string& record) {
    std::istringstream in(record);
    Finding finding;
    unsigned outcome = 0;
    std::pair<std::int64_t, int> unspecified;
    std::size_t statements = 0;
    std::size_t values = 0;
    in >> outcome >> std::quoted(finding.by) >> finding.piece >> unspecified.first >>
        unspecified.second >> finding.rounds >> finding.inductions >> finding.seconds_allowed >>
        finding.out_of_time >> std::quoted(finding.limit) >> statements >> values;
    while (in && finding.statements.size() < statements) {
        in >> finding.statements.emplace_back();
    }
    while (in && finding.values.size() < values) {
        NamedValue& value = finding.values.emplace_back();
        in >> std::quoted(value.name) >> std::quoted(value.value);
    }
    finding.exact = read_map<Value>(in);
    finding.carriers = read_map<std::int64_t>(in);
    finding.oracles = read_all<std::string>(in);
    read(in, finding.conjunct);
    finding.notes = read_all<std::string>(in);
    std::string last;
    if (!(in >> finding.was_exhausted >> last) || last != "end" ||
        outcome > static_cast<unsigned>(Outcome::Proved)) {
        return std::nullopt;
    }
    finding.outcome = static_cast<Outcome>(outcome);
    if (unspecified.second >= 0) {
        finding.unspecified = unspecified;
    }
    return finding;
}

} // namespace uriel::obligations
