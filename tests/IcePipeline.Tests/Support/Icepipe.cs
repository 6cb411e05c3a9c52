using System.Text.Json;
using IcePipeline.Client.Commands;
using IcePipeline.Silo;

namespace IcePipeline.Tests.Support;

/// <summary>What a command printed, and its exit code.</summary>
internal sealed record Outcome(int ExitCode, string Output, string Error)
{
    public JsonElement Json => JsonSerializer.Deserialize<JsonElement>(Output);
}

internal static class Icepipe
{
    /// <summary>Runs a command inside the test's own process.</summary>
    public static async Task<Outcome> RunAsync(params string[] args)
    {
        using StringWriter output = new(), error = new();
        var exitCode = await CommandLine.RunAsync(CommandList.Create(), args, output, error);
        return new Outcome(exitCode, output.ToString(), error.ToString());
    }
}
