// Private to uriel: not installed. The pieces that generated C++ may need, which are C++20. A file
// gets a piece when it names it as `uriel::NAME`, with the pieces that follow NAME in its heading.
// clang-format off

//: require
inline void require(bool holds, const char* condition) {
    if (!holds) {
        throw std::invalid_argument(std::string("the precondition does not hold: `") + condition + "` is false");
    }
}

//: Int128
__extension__ typedef __int128 Int128;

//: Wide
/// A two's complement integer, for intermediate values that no built-in type holds.
template <int Bits> class Wide {
public:
    Wide() = default;
    template <class Integer> requires(!std::is_class_v<Integer>) Wide(Integer value) {
        for (std::uint32_t& limb : limbs_) {
            limb = static_cast<std::uint32_t>(value);
            value = static_cast<Integer>(value >> 16 >> 16);
        }
    }
    template <int Other> explicit Wide(const Wide<Other>& value) {
        for (int i = 0; i < count; ++i) {
            limbs_[i] = value.limb(i);
        }
    }
    template <class Integer> requires(!std::is_class_v<Integer>) explicit operator Integer() const {
        auto value = static_cast<Integer>(limb(3));
        for (int i = 2; i >= 0; --i) {
            value = static_cast<Integer>(static_cast<Integer>(value << 16 << 16) | static_cast<Integer>(limb(i)));
        }
        return value;
    }
    std::uint32_t limb(int i) const { return i < count ? limbs_[i] : is_negative() ? ~0U : 0U; }

    friend Wide operator+(Wide a, const Wide& b) {
        std::uint64_t carry = 0;
        for (int i = 0; i < count; ++i, carry >>= 32) {
            carry += std::uint64_t{a.limbs_[i]} + b.limbs_[i];
            a.limbs_[i] = static_cast<std::uint32_t>(carry);
        }
        return a;
    }
    friend Wide operator-(Wide a) {
        for (std::uint32_t& limb : a.limbs_) {
            limb = ~limb;
        }
        return a + 1;
    }
    friend Wide operator-(const Wide& a, const Wide& b) { return a + -b; }
    friend Wide operator*(const Wide& a, const Wide& b) {
        Wide product;
        for (int i = 0; i < count; ++i) {
            std::uint64_t carry = 0;
            for (int j = 0; i + j < count; ++j, carry >>= 32) {
                carry += std::uint64_t{a.limbs_[i]} * b.limbs_[j] + product.limbs_[i + j];
                product.limbs_[i + j] = static_cast<std::uint32_t>(carry);
            }
        }
        return product;
    }
    friend Wide operator/(const Wide& a, const Wide& b) {
        const Wide dividend = a.is_negative() ? -a : a;
        const Wide divisor = b.is_negative() ? -b : b;
        Wide quotient;
        Wide rest;
        for (int bit = Bits - 1; bit >= 0; --bit) {
            rest = rest + rest + ((dividend.limbs_[bit / 32] >> bit % 32) & 1U);
            if (rest.as_unsigned(divisor) >= 0) {
                rest = rest - divisor;
                quotient.limbs_[bit / 32] |= 1U << bit % 32;
            }
        }
        return a.is_negative() == b.is_negative() ? quotient : -quotient;
    }
    friend Wide operator%(const Wide& a, const Wide& b) { return a - a / b * b; }
    friend bool operator==(const Wide&, const Wide&) = default;
    friend std::strong_ordering operator<=>(const Wide& a, const Wide& b) {
        return a.is_negative() == b.is_negative() ? a.as_unsigned(b) : b.is_negative() <=> a.is_negative();
    }

private:
    static constexpr int count = Bits / 32;
    bool is_negative() const { return limbs_.back() >> 31 != 0; }
    std::strong_ordering as_unsigned(const Wide& other) const {
        return std::lexicographical_compare_three_way(limbs_.rbegin(), limbs_.rend(), other.limbs_.rbegin(), other.limbs_.rend());
    }

    std::array<std::uint32_t, count> limbs_{};
};

//: div
/// Euclidean: the remainder is never negative.
template <class Integer> Integer div(const Integer& a, const Integer& b) {
    const Integer quotient = a / b;
    return a % b >= 0 ? quotient : b > 0 ? Integer(quotient - 1) : Integer(quotient + 1);
}

//: mod
/// Euclidean: it is never negative.
template <class Integer> Integer mod(const Integer& a, const Integer& b) {
    const Integer rest = b == -1 ? Integer(0) : Integer(a % b);
    return rest >= 0 ? rest : b > 0 ? Integer(rest + b) : Integer(rest - b);
}

//: abs
template <class Number> Number abs(const Number& a) { return a < 0 ? Number(-a) : a; }

//: power
template <class Number, class Integer> Number power(Number base, Integer exponent) {
    Number result = 1;
    for (; exponent > 0; exponent = exponent / 2) {
        if (exponent % 2 != 0) {
            result = result * base;
        }
        if (exponent > 1) {
            base = base * base;
        }
    }
    return result;
}

//: floor
inline mpz_class floor(const mpq_class& x) {
    mpz_class whole;
    mpz_fdiv_q(whole.get_mpz_t(), x.get_num_mpz_t(), x.get_den_mpz_t());
    return whole;
}

//: stack_is_low
/// Whether recursion has used its share of this thread's stack.
inline bool stack_is_low() {
    constexpr std::uintptr_t share = 256 * 1024;
#ifdef __GNUC__
    const auto here = reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0));
#else
    const char marker = 0;
    const auto here = reinterpret_cast<std::uintptr_t>(&marker);
#endif
    thread_local std::uintptr_t top = 0;
    top = std::max(top, here);
    return top - here > share;
}

//: on_new_stack
/// Goes on in a new thread, while this one waits, so that only memory limits recursion.
template <class Call> auto on_new_stack(const Call& call) {
    return std::async(std::launch::async, std::cref(call)).get();
}

//: Seq
template <class T> using Seq = std::conditional_t<std::is_same_v<T, char32_t>, std::u32string, std::vector<T>>;

//: Variant
/// The value of a datatype: one of its constructors, with a tuple of fields.
template <class... Cases> class Variant {
public:
    using Held = std::variant<Cases...>;
    Variant() = default;
    Variant(std::in_place_t, Held held) : held_(std::move(held)) {}
    const Held& get() const { return held_; }
    friend std::weak_ordering operator<=>(const Variant&, const Variant&) = default;

private:
    Held held_;
};

//: Shared
/// The value of a recursive datatype. It never changes, so copies share it.
template <std::size_t Base, class... Cases> class Shared {
public:
    using Held = std::variant<Cases...>;
    Shared() = default;
    Shared(std::in_place_t, Held held) : held_(std::make_shared<const Held>(std::move(held))) {}
    Shared(const Shared&) = default;
    Shared(Shared&&) noexcept = default;
    Shared& operator=(Shared other) noexcept {
        held_.swap(other.held_);
        return *this;
    }
    ~Shared() {
        if (held_.use_count() == 1 && uriel::stack_is_low()) {
            uriel::on_new_stack([this] { held_.reset(); });
        }
    }

    const Held& get() const {
        static const Held least(std::in_place_index<Base>);
        return held_ ? *held_ : least;
    }
    friend bool operator==(const Shared& a, const Shared& b) { return a <=> b == 0; }
    friend std::weak_ordering operator<=>(const Shared& a, const Shared& b) {
        const auto compare = [&]() -> std::weak_ordering { return a.get() <=> b.get(); };
        return a.held_ == b.held_ ? std::weak_ordering::equivalent : uriel::stack_is_low() ? uriel::on_new_stack(compare) : compare();
    }

private:
    std::shared_ptr<const Held> held_;
};

//: make
template <class Sum, std::size_t Case, class... Fields> Sum make(Fields... fields) {
    return {{std::in_place, typename decltype(Sum::cases)::Held(std::in_place_index<Case>, std::move(fields)...)}};
}

//: field
template <std::size_t Case, std::size_t Field, class Sum> const auto& field(const Sum& sum) {
    return std::get<Field>(std::get<Case>(sum.cases.get()));
}

//: with_field
template <std::size_t Case, std::size_t Field, class Sum, class T> Sum with_field(const Sum& sum, T value) {
    auto held = sum.cases.get();
    std::get<Field>(std::get<Case>(held)) = std::move(value);
    return {{std::in_place, std::move(held)}};
}

//: with
template <class Record, class T> Record with(Record record, T Record::*field, T value) {
    record.*field = std::move(value);
    return record;
}

//: with_member
template <std::size_t Member, class Tuple, class T> Tuple with_member(Tuple tuple, T value) {
    std::get<Member>(tuple) = std::move(value);
    return tuple;
}

//: stored
template <class Whole, class Key, class T> Whole stored(Whole whole, const Key& key, T value) {
    whole[key] = std::move(value);
    return whole;
}

//: append
template <class Sequence> void append(Sequence& s, const Sequence& more) { s.insert(s.end(), more.begin(), more.end()); }

//: joined
template <class Sequence> Sequence joined(Sequence s, const Sequence& more) {
    uriel::append(s, more);
    return s;
}

//: slice
template <class Sequence> Sequence slice(const Sequence& s, std::ptrdiff_t from, std::ptrdiff_t to) {
    return Sequence(s.begin() + from, s.begin() + to);
}

//: tail
template <class Sequence> Sequence tail(const Sequence& s) { return Sequence(s.begin() + 1, s.end()); }

//: reversed
template <class Sequence> Sequence reversed(Sequence s) {
    std::reverse(s.begin(), s.end());
    return s;
}

//: occurs
template <class Sequence, class T> bool occurs(const T& item, const Sequence& s) {
    return std::find(s.begin(), s.end(), item) != s.end();
}

//: insert_all
template <class Set> void insert_all(Set& set, const Set& more) { set.insert(more.begin(), more.end()); }

//: united
/// Of sets, or the sum of bags.
template <class Set> Set united(Set set, const Set& more) {
    uriel::insert_all(set, more);
    return set;
}

//: intersection
template <class Set> Set intersection(const Set& a, const Set& b) {
    Set both;
    std::set_intersection(a.begin(), a.end(), b.begin(), b.end(), std::inserter(both, both.end()));
    return both;
}

//: difference
template <class Set> Set difference(const Set& a, const Set& b) {
    Set rest;
    std::set_difference(a.begin(), a.end(), b.begin(), b.end(), std::inserter(rest, rest.end()));
    return rest;
}

//: subset
template <class Set> bool subset(const Set& a, const Set& b) { return std::includes(b.begin(), b.end(), a.begin(), a.end()); }

//: remove_one
template <class Bag> void remove_one(Bag& bag, const typename Bag::value_type& item) {
    if (const auto found = bag.find(item); found != bag.end()) {
        bag.erase(found);
    }
}

//: subsets
template <class Set> std::set<Set> subsets(const Set& set) {
    std::set<Set> all{Set()};
    for (const auto& member : set) {
        for (Set smaller : std::set<Set>(all)) {
            smaller.insert(member);
            all.insert(std::move(smaller));
        }
    }
    return all;
}

//: collected
template <class To, class From> To collected(const From& items) { return To(items.begin(), items.end()); }

//: keys
template <class Key, class T> std::set<Key> keys(const std::map<Key, T>& map) {
    std::set<Key> all;
    for (const auto& entry : map) {
        all.insert(all.end(), entry.first);
    }
    return all;
}

//: values
template <class Key, class T> std::set<T> values(const std::map<Key, T>& map) {
    std::set<T> all;
    for (const auto& entry : map) {
        all.insert(entry.second);
    }
    return all;
}

//: without
template <class Key, class T> std::map<Key, T> without(std::map<Key, T> map, const std::set<Key>& keys) {
    for (const Key& key : keys) {
        map.erase(key);
    }
    return map;
}

//: map_of
/// Of equal keys the last counts.
template <class Map> Map map_of(std::initializer_list<typename Map::value_type> entries) {
    return Map(std::rbegin(entries), std::rend(entries));
}

//: sum
template <class Total, class Collection> Total sum(const Collection& items) {
    Total total = 0;
    for (const auto& item : items) {
        total = total + Total(item);
    }
    return total;
}

//: least
template <class Collection> auto least(const Collection& items) {
    if constexpr (requires { typename Collection::key_type; }) {
        return *items.begin();
    } else {
        return *std::min_element(items.begin(), items.end());
    }
}

//: greatest
template <class Collection> auto greatest(const Collection& items) {
    if constexpr (requires { typename Collection::key_type; }) {
        return *items.rbegin();
    } else {
        return *std::max_element(items.begin(), items.end());
    }
}

//: integer
/// Between GMP's integers and others. The value has room.
template <class To, class From> To integer(const From& from) {
    constexpr bool is_from_gmp = requires { from.get_si(); };
    using Other = std::conditional_t<is_from_gmp, To, From>;
    if constexpr (!is_from_gmp && !requires(To to) { to.get_si(); }) {
        return static_cast<To>(from);
    } else if constexpr (sizeof(Other) > sizeof(long)) {
        const From high = from / 65536;
        return (high == 0 ? To(0) : integer<To>(high)) * 65536 + integer<int>(From(from % 65536));
    } else if constexpr (is_from_gmp) {
        return static_cast<To>(from < 0 ? 0 - from.get_ui() : from.get_ui());
    } else {
        return static_cast<std::conditional_t<std::is_signed_v<From>, long, unsigned long>>(from);
    }
}

//: kinds
template <class T> concept IsBig = requires(T x) { x.get_si(); };
template <class T> concept IsReal = requires(T x) { x.get_den(); };
template <class T> concept IsTuple = requires { std::tuple_size<T>::value; };
template <class T> concept IsRecord = requires { T::members; };
template <class T> concept IsSum = requires(T x) { x.cases.get(); };
template <class T> concept IsMap = requires { typename T::mapped_type; };
template <class T> concept IsCollection = requires(T x) { x.begin(); };

/// References to the fields.
template <class Record> auto fields_of(Record& record) {
    return std::apply([&](auto... member) { return std::tie(record.*member...); }, Record::members);
}

/// Calls `act` with the index, as a constant.
template <std::size_t Count, class Act> void with_index(std::size_t index, const Act& act) {
    [&]<std::size_t... I>(std::index_sequence<I...>) {
        ((index == I ? act(std::integral_constant<std::size_t, I>()) : void()), ...);
    }(std::make_index_sequence<Count>());
}

//: cast kinds
/// The same value, with its integers held otherwise. They have room there.
template <class To, class From> To cast(const From& from) {
    To to{};
    [[maybe_unused]] const auto copy_each = [](auto&& into, const auto& parts) {
        std::apply([&](auto&... each) {
            std::apply([&](const auto&... part) { ((each = cast<std::remove_reference_t<decltype(each)>>(part)), ...); }, parts);
        }, into);
    };
    if constexpr (std::is_same_v<To, From>) {
        to = from;
    } else if constexpr (IsMap<To>) {
        for (const auto& [key, value] : from) {
            to.emplace_hint(to.end(), cast<typename To::key_type>(key), cast<typename To::mapped_type>(value));
        }
    } else if constexpr (IsCollection<To>) {
        for (const auto& item : from) {
            to.insert(to.end(), cast<typename To::value_type>(item));
        }
    } else if constexpr (IsTuple<To>) {
        copy_each(to, from);
    } else if constexpr (IsRecord<To>) {
        copy_each(fields_of(to), fields_of(from));
    } else if constexpr (IsSum<To>) {
        const auto copy_case = [&]() -> void {
            typename decltype(To::cases)::Held held;
            with_index<std::variant_size_v<decltype(held)>>(from.cases.get().index(), [&](auto which) {
                copy_each(held.template emplace<which()>(), std::get<which()>(from.cases.get()));
            });
            to = {{std::in_place, std::move(held)}};
        };
        uriel::stack_is_low() ? uriel::on_new_stack(copy_case) : copy_case();
    } else {
        to = uriel::integer<To>(from);
    }
    return to;
}

//: count
/// A length that no machine has room for fails as an allocation does.
template <class Integer> std::size_t count(Integer length) {
    std::size_t result = 0;
    for (int shift = 0; length > 0; shift += 16, length = length / 65536) {
        if (shift == 64) {
            throw std::length_error("an array is too long");
        }
        result |= static_cast<std::size_t>(uriel::integer<int>(Integer(length % 65536))) << shift;
    }
    return result;
}

//: height kinds
/// How many constructors a value holds.
template <class T> long height(const T& value) {
    [[maybe_unused]] const auto of_each = [](const auto& parts) -> long {
        return std::apply([](const auto&... part) -> long { return (0L + ... + height(part)); }, parts);
    };
    if constexpr (IsCollection<T>) {
        long total = 0;
        for (const auto& item : value) {
            total += height(item);
        }
        return total;
    } else if constexpr (IsTuple<T>) {
        return (std::tuple_size_v<T> > 2 ? 1 : 0) + of_each(value);
    } else if constexpr (IsRecord<T>) {
        return 1 + of_each(fields_of(value));
    } else if constexpr (IsSum<T>) {
        const auto within = [&]() -> long { return 1 + std::visit(of_each, value.cases.get()); };
        return uriel::stack_is_low() ? uriel::on_new_stack(within) : within();
    } else {
        return std::is_enum_v<T> ? 1 : 0;
    }
}

//: Element
/// A member of a type that has only equality: `#3`, or an integer that stands for one.
struct Element {
    std::int64_t ordinal = 0;
    bool is_integer = false;
    friend auto operator<=>(Element, Element) = default;
};

//: Reader kinds
/// Reads a value in the notation of `uriel run`.
class Reader {
public:
    explicit Reader(std::string_view text) : rest_(text) {}

    template <class T> bool whole(T& value) {
        read(value);
        return is_good_ && accept("") && rest_.empty();
    }

private:
    template <class T> void read(T& value) {
        if (!expect(++depth_ <= 1000)) {
            return;
        }
        if constexpr (std::is_same_v<T, bool>) {
            const std::string truth = word();
            value = truth == "true";
            expect(value || truth == "false");
        } else if constexpr (std::is_same_v<T, char32_t>) {
            expect(accept("char") && accept("("));
            const std::u32string text = characters();
            value = expect(text.size() == 1 && accept(")")) ? text[0] : U'?';
        } else if constexpr (std::is_same_v<T, uriel::Element>) {
            value.is_integer = !accept("#");
            read(value.ordinal);
            expect(value.is_integer || value.ordinal >= 0);
        } else if constexpr (std::is_integral_v<T>) {
            const std::string digits = word();
            const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
            expect(error == std::errc() && *end == '\0');
        } else if constexpr (IsBig<T> || IsReal<T>) {
            read_number(value);
        } else if constexpr (std::is_enum_v<T>) {
            value = static_cast<T>(constructor(constructors_of(&value)));
        } else if constexpr (IsTuple<T>) {
            read_fields(value);
        } else if constexpr (IsRecord<T>) {
            constructor(constructors_of(&value));
            read_fields(fields_of(value));
        } else if constexpr (IsSum<T>) {
            typename decltype(T::cases)::Held held;
            with_index<std::variant_size_v<decltype(held)>>(constructor(constructors_of(&value)), [&](auto which) {
                read_fields(held.template emplace<which()>());
            });
            value = {{std::in_place, std::move(held)}};
        } else {
            read_collection(value);
        }
        --depth_;
    }

    template <class T> void read_number(T& value) {
        std::string text = word();
        const std::size_t first = text.starts_with('-') ? 1 : 0;
        const std::size_t mark = std::min(text.find_first_not_of("0123456789", first), text.size());
        const bool has_parts = IsReal<T> && mark + 1 < text.size() && (text[mark] == '.' || text[mark] == '/') &&
                               text.find_first_not_of("0123456789", mark + 1) == std::string::npos;
        if (has_parts && text[mark] == '.') {
            text += "/1" + std::string(text.size() - mark - 1, '0');
            text.erase(mark, 1);
        }
        expect(mark > first && (has_parts || mark == text.size()) && value.set_str(text, 10) == 0);
        if constexpr (IsReal<T>) {
            if (expect(value.get_den() != 0)) {
                value.canonicalize();
            }
        }
    }

    template <class Tuple> void read_fields(Tuple&& fields) {
        bool is_first = true;
        std::apply([&](auto&... field) { ((expect(accept(std::exchange(is_first, false) ? "(" : ",")), read(field)), ...); }, fields);
        expect(is_first || accept(")"));
    }

    template <class T> void read_collection(T& value) {
        if constexpr (std::is_same_v<T, std::u32string>) {
            if (accept("") && rest_.starts_with('"')) {
                value = characters();
                return;
            }
        }
        constexpr bool is_sorted = requires { typename T::key_type; };
        constexpr bool is_bag = is_sorted && !requires(typename T::value_type item) { value.insert(item).second; };
        expect(accept(IsMap<T> ? "map" : is_bag ? "bag" : "") && accept(is_sorted ? "{" : "["));
        for (bool is_first = true; is_good_ && !accept(is_sorted ? "}" : "]"); is_first = false) {
            expect(is_first || accept(","));
            if constexpr (IsMap<T>) {
                typename T::key_type key{};
                read(key);
                expect(accept("|->") || accept("\xE2\x86\xA6"));
                read(value[key] = typename T::mapped_type());
            } else {
                typename T::value_type item{};
                read(item);
                value.insert(value.end(), std::move(item));
            }
        }
    }

    template <class Names> std::size_t constructor(const Names& names) {
        const auto found = std::find(names.begin(), names.end(), word());
        return expect(found != names.end()) ? static_cast<std::size_t>(found - names.begin()) : 0;
    }

    std::u32string characters() {
        std::u32string text;
        expect(accept("\""));
        for (std::uint32_t code = byte(); is_good_ && code != '"'; code = byte()) {
            if (code == '\\') {
                code = escaped();
            } else if (code >= 0x80) {
                const unsigned more = code < 0xE0 ? 1 : code < 0xF0 ? 2 : 3;
                expect(code >= 0xC2 && code <= 0xF4);
                code &= 0x3FU >> more;
                for (unsigned count = 0; count < more; ++count) {
                    const std::uint32_t next = byte();
                    expect((next & 0xC0) == 0x80);
                    code = code << 6 | (next & 0x3F);
                }
                expect(more == 1 || code >= 1U << (5 * more + 1));
            }
            expect(code < 0xD800 || (code > 0xDFFF && code <= 0x10FFFF));
            text.push_back(code);
        }
        return text;
    }

    std::uint32_t escaped() {
        std::uint32_t code = byte();
        if (code != 'u') {
            expect(code == 'n' || code == 't' || code == '"' || code == '\\');
            return code == 'n' ? '\n' : code == 't' ? '\t' : code;
        }
        expect(byte() == '{');
        const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), code, 16);
        rest_.remove_prefix(static_cast<std::size_t>(end - rest_.data()));
        expect(error == std::errc() && byte() == '}');
        return code;
    }

    std::uint32_t byte() {
        return expect(!rest_.empty()) ? static_cast<unsigned char>(take(1)[0]) : 0;
    }
    std::string word() {
        accept("");
        return std::string(take(rest_.find_first_of(" \t,()[]{}|")));
    }
    std::string_view take(std::size_t count) {
        const std::string_view taken = rest_.substr(0, count);
        rest_.remove_prefix(taken.size());
        return taken;
    }
    bool accept(std::string_view sign) {
        take(rest_.find_first_not_of(" \t"));
        return rest_.starts_with(sign) && take(sign.size()) == sign;
    }
    bool expect(bool holds) { return is_good_ = is_good_ && holds; }

    std::string_view rest_;
    int depth_ = 0;
    bool is_good_ = true;
};

//: Writer kinds
/// Writes a value in the notation of `uriel run`.
struct Writer {
    std::string text;

    template <class T> void write(const T& value) {
        if constexpr (std::is_same_v<T, bool>) {
            text += value ? "true" : "false";
        } else if constexpr (std::is_same_v<T, char32_t>) {
            text += "char(";
            write(std::u32string(1, value));
            text += ')';
        } else if constexpr (std::is_same_v<T, std::u32string>) {
            write_characters(value);
        } else if constexpr (std::is_same_v<T, uriel::Element>) {
            text += value.is_integer ? "" : "#";
            write(value.ordinal);
        } else if constexpr (std::is_integral_v<T>) {
            text += std::to_string(value);
        } else if constexpr (IsBig<T>) {
            text += value.get_str();
        } else if constexpr (IsReal<T>) {
            write_real(value);
        } else if constexpr (std::is_enum_v<T>) {
            text += constructors_of(&value)[static_cast<std::size_t>(value)];
        } else if constexpr (IsTuple<T>) {
            const char* before = "(";
            std::apply([&](const auto&... field) { ((text += std::exchange(before, ", "), write(field)), ...); }, value);
            text += *before == '(' ? "" : ")";
        } else if constexpr (IsRecord<T>) {
            text += constructors_of(&value)[0];
            write(fields_of(value));
        } else if constexpr (IsSum<T>) {
            text += constructors_of(&value)[value.cases.get().index()];
            const auto rest = [&]() -> void { std::visit([&](const auto& fields) -> void { write(fields); }, value.cases.get()); };
            uriel::stack_is_low() ? uriel::on_new_stack(rest) : rest();
        } else {
            write_collection(value);
        }
    }

    template <class T> void write_collection(const T& items) {
        constexpr bool is_sorted = requires { typename T::key_type; };
        constexpr bool is_bag = is_sorted && !requires(T other) { other.insert(*items.begin()).second; };
        text += IsMap<T> ? "map{" : is_bag ? "bag{" : is_sorted ? "{" : "[";
        const char* before = "";
        for (const typename T::value_type& item : items) {
            text += std::exchange(before, ", ");
            if constexpr (IsMap<T>) {
                write(item.first);
                text += " |-> ";
                write(item.second);
            } else {
                write(item);
            }
        }
        text += is_sorted ? '}' : ']';
    }

    /// A decimal where one is exact.
    template <class Real> void write_real(const Real& value) {
        auto rest = value.get_den();
        std::size_t places = 0;
        Real scaled = value < 0 ? Real(-value) : value;
        for (; rest % 2 == 0 || rest % 5 == 0; ++places, scaled *= 10) {
            rest /= rest % 10 == 0 ? 10 : rest % 5 == 0 ? 5 : 2;
        }
        if (rest != 1 || places == 0) {
            text += value.get_str();
            return;
        }
        std::string digits = scaled.get_str();
        digits.insert(0, places + 1 - std::min(digits.size(), places + 1), '0');
        text += value < 0 ? "-" : "";
        text += digits.insert(digits.size() - places, 1, '.');
    }

    void write_characters(const std::u32string& characters) {
        text += characters.empty() ? '[' : '"';
        for (const char32_t code : characters) {
            char shown[16] = {static_cast<char>(code)};
            if (code == '"' || code == '\\' || code == '\n' || code == '\t') {
                std::snprintf(shown, sizeof shown, "\\%c", code == '\n' ? 'n' : code == '\t' ? 't' : static_cast<char>(code));
            } else if (code < ' ' || code > '~') {
                std::snprintf(shown, sizeof shown, "\\u{%X}", static_cast<unsigned>(code));
            }
            text += shown;
        }
        text += characters.empty() ? ']' : '"';
    }
};

//: Arguments
/// The words `NAME=VALUE` of a command line. For an object, any other word starts a call.
class Arguments {
public:
    struct Error : std::runtime_error {
        using std::runtime_error::runtime_error;
    };

    Arguments(char** word, char** end) : word_(word), end_(end) { take_values(); }

    /// Goes on to the next call if it has this name. The empty name is that of the end.
    bool calls(const std::string& name) {
        if (word_ == end_ || name.empty() || name != *word_) {
            return word_ == end_ && name.empty();
        }
        ++word_;
        known_.clear();
        take_values();
        return true;
    }

    template <class T> T read(const std::string& name) {
        T value{};
        if (const auto given = unread_.extract(name)) {
            check(uriel::Reader(given.mapped()).whole(value), '`' + name + "` cannot have the value `" + given.mapped() + '`');
            supply(name);
        }
        return value;
    }
    /// For a result that is unbounded but proved to end within `T`: it may start outside.
    template <class T> T read_unused(const std::string& name) {
        const auto given = unread_.find(name);
        T value{};
        if (given != unread_.end()) {
            const std::string& text = given->second;
            const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
            if (error == std::errc::result_out_of_range && *end == '\0') {
                oversized_.insert(unread_.extract(given));
            }
        }
        return read<T>(name);
    }
    void ignore(const std::string& name) { unread_.erase(name); }
    void finish() const {
        if (word_ != end_) {
            throw Error(std::string("`").append(*word_).append("` is no argument: write NAME=VALUE, as in `x=1`"));
        }
        finish_call();
    }
    void finish_call() const {
        for (const auto& given : unread_) {
            check(false, '`' + given.first + "` is none of its variables or constants");
        }
    }
    bool has(const std::string& name) const { return known_.contains(name); }
    void supply(const std::string& name) { known_.insert(name); }
    void demand(const std::string& name) const { check(has(name), "the argument `" + name + "` is missing"); }
    static void check(bool holds, const std::string& message) {
        if (!holds) {
            throw Error(message);
        }
    }
    template <class T> void show(const std::string& name, const T& value) const {
        if (has(name)) {
            uriel::Writer writer;
            writer.write(value);
            std::printf("%s = %s\n", name.c_str(), writer.text.c_str());
        } else if (oversized_.contains(name)) {
            std::printf("%s = %s\n", name.c_str(), oversized_.at(name).c_str());
        }
    }

private:
    void take_values() {
        for (std::string* last = nullptr; word_ != end_; ++word_) {
            const std::string text = *word_;
            const std::size_t sign = text.find('=');
            // The shell splits `a=[3, 1]` at the space.
            if (sign == std::string::npos && last != nullptr && std::ranges::count(*last, '[') > std::ranges::count(*last, ']')) {
                last->append(" ").append(text);
                continue;
            }
            if (sign == std::string::npos || sign == 0) {
                return;
            }
            const auto [place, is_new] = unread_.emplace(text.substr(0, sign), text.substr(sign + 1));
            check(is_new, "the argument `" + place->first + "` is given twice");
            last = &place->second;
        }
    }

    char** word_;
    char** end_;
    std::map<std::string, std::string> unread_;
    std::map<std::string, std::string> oversized_;
    std::set<std::string> known_;
};

//: run
/// The first word names the program, and may be left out if there is only one.
inline int run(int count, char** words, const std::map<std::string, void (*)(uriel::Arguments&)>& programs) {
    try {
        const auto named = count > 1 ? programs.find(words[1]) : programs.end();
        std::string usage = "name a program, and then its arguments:";
        for (const auto& program : programs) {
            usage.append(" ").append(program.first);
        }
        uriel::Arguments::check(named != programs.end() || programs.size() == 1, usage);
        uriel::Arguments arguments(words + (named != programs.end() ? 2 : std::min(count, 1)), words + count);
        (named != programs.end() ? named : programs.begin())->second(arguments);
        return 0;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "error: %s\n", error.what());
        return dynamic_cast<const uriel::Arguments::Error*>(&error) != nullptr ? 2 : 1;
    }
}
