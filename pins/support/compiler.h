/* What we ask of gcc and clang beyond C11. */
#ifndef Z8WAVE_PINS_SUPPORT_COMPILER_H
#define Z8WAVE_PINS_SUPPORT_COMPILER_H

#define PRINTF_LIKE(format_at, first_at) __attribute__((format(printf, format_at, first_at)))
#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define NEVER_INLINE __attribute__((noinline))
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* Specialising a core for each opcode only pays, and only compiles quickly, in a plain build. */
#if defined(__OPTIMIZE__) && !defined(Z8WAVE_INSTRUMENTED)
#define ALWAYS_INLINE inline __attribute__((always_inline))
#else
#define ALWAYS_INLINE inline
#endif

#endif
