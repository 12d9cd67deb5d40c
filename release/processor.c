/* Runs before the native build's runtime, which would abort on an older processor without saying what to do. */
#include <stdio.h>
#include <unistd.h>

__attribute__((constructor(101))) static void require_processor(void)
{
    __builtin_cpu_init();
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma") || !__builtin_cpu_supports("bmi2")) {
        fputs("error: this build needs a processor with AVX2 (most since 2013), and this one, or its virtual machine, lacks it. "
              "Install hazmeta as a .NET tool that is packed with -p:Native=false: that runs without AVX2.\n", stderr);
        _exit(1);
    }
}
