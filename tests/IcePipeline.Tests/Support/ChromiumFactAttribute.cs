namespace IcePipeline.Tests.Support;

/// <summary>For tests that drive a real browser.</summary>
public sealed class ChromiumFactAttribute : FactAttribute
{
    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome"];

    public ChromiumFactAttribute() => Skip = Chromium is null ? "install Chromium on the PATH, or set ICEPIPE_TEST_CHROMIUM to it" : null;

    public static string? Chromium { get; } = Environment.GetEnvironmentVariable("ICEPIPE_TEST_CHROMIUM") is { Length: > 0 } given
        ? given
        : (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).SelectMany(_ => Names, Path.Combine).FirstOrDefault(File.Exists);
}
