// Two places that nested-braces.query must find, and two that it must not.
struct Owner {
    ~Owner();
};
struct Inner {
    Owner owner;
    int number;
};
struct Outer {
    Inner inner;
    int last;
};
int mayThrow();

void initialise(const Owner& owner) {
    const Outer nested{{owner}, mayThrow()};
    const Outer leftOut{.last = mayThrow()};
    const Outer named{Inner{owner}, mayThrow()};
    const Outer harmless{{owner}, 1};
}
