/* hold FILE ACCESS SHARING: keeps a file open until the input ends, as a viewer or an exporter does. */
#include <stdio.h>
#include <stdlib.h>
#include <windows.h>

int wmain(int count, wchar_t **arguments) {
    if (count != 4) return 2;
    DWORD access = wcstoul(arguments[2], NULL, 10), sharing = wcstoul(arguments[3], NULL, 10);
    if (CreateFileW(arguments[1], access, sharing, NULL, OPEN_EXISTING, 0, NULL) == INVALID_HANDLE_VALUE) return 1;
    puts("held");
    fflush(stdout);
    while (getchar() != EOF) {}
    return 0;
}
