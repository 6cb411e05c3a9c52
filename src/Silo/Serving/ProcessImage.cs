using System.Runtime.InteropServices;

namespace IcePipeline.Silo.Serving;

internal static class ProcessImage
{
    /// <summary>Runs a command in place of this process, under the same id. It returns only if it could not. Not on Windows.</summary>
    public static void Replace(IEnumerable<string> command)
    {
        // Linux refuses new threads during execv, and the pool would abort the process for it. The failed thread waits to be replaced too.
        AppDomain.CurrentDomain.UnhandledException += (_, _) => Thread.Sleep(Timeout.Infinite);
        nint[] words = [.. command.Select(Marshal.StringToCoTaskMemUTF8), 0];
        _ = Execute(words[0], words);
    }

    [DllImport("libc", EntryPoint = "execv")]
    private static extern int Execute(nint program, nint[] arguments);
}
