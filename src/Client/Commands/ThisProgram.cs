using System.Runtime.InteropServices;

namespace IcePipeline.Client.Commands;

/// <summary>How to start another icepipe, whether this one was started by its own name or inside some other host.</summary>
internal static class ThisProgram
{
    private static readonly bool Direct = Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "icepipe";

    public static string FileName { get; } = Direct
        ? Environment.ProcessPath!
        : Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..", OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet"));

    /// <summary>What comes before the command.</summary>
    public static IReadOnlyList<string> Arguments { get; } = Direct ? [] : [Path.Combine(AppContext.BaseDirectory, "icepipe.dll")];
}
