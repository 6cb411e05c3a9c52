using System.CommandLine.Parsing;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.Json;
using IcePipeline.Client.Commands;
using IcePipeline.Common;
using IcePipeline.Contracts;

namespace IcePipeline.Client.Campaigns;

/// <summary>With no cluster to hand a campaign to, --detach runs it in a process of its own, which outlives the terminal.</summary>
internal static class BackgroundProcess
{
    public const string ChildFlag = "--detached-child";

    private const string Greeting = "submitted ";

    public static async Task<int> StartAsync(Invocation call, LocalCampaigns campaigns)
    {
        // The child gets the command as it was typed, so that no option can be lost on the way.
        string[] arguments =
        [
            .. ThisProgram.Arguments,
            .. call.Parsed.Tokens.Select(token => token is { Type: TokenType.Option, Value: "--detach" } ? ChildFlag : token.Value),
        ];

        // With the caller's own streams, the child would keep a pipe that reads this command open until the campaign ended.
        using var child = Process.Start(new ProcessStartInfo(ThisProgram.FileName, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            CreateNoWindow = true,
        })!;
        if (await child.StandardOutput.ReadLineAsync(CancellationToken.None) is not { } line || !line.StartsWith(Greeting, StringComparison.Ordinal))
        {
            var complaint = (await child.StandardError.ReadToEndAsync(CancellationToken.None)).Trim().Replace("icepipe: ", "", StringComparison.Ordinal);
            await child.WaitForExitAsync(CancellationToken.None);
            throw child.ExitCode == ExitCode.Unusable ? new UnusableInputException(complaint) : new CommandFailedException(complaint);
        }

        var status = JsonSerializer.Deserialize<CampaignStatus>(line[Greeting.Length..])!;
        return call.Answer(
            new { status.Campaign, status.Phase, status.Frames, Transects = Array.Empty<TransectSummary>(), Detached = true, ProcessId = child.Id },
            [
                $"{status.Campaign} is running in the background on this machine, as process {child.Id}.",
                $"Follow it: {campaigns.Hint("status", status.Campaign)}",
                $"Stop it:   {campaigns.Hint("cancel", status.Campaign)}",
            ]);
    }

    /// <summary>The child's side: leaves the terminal's session, and tells the parent that it may go.</summary>
    public static void Greet(Invocation call, CampaignStatus status)
    {
        LeaveSession();
        call.Parsed.InvocationConfiguration.Output.WriteLine(Greeting + JsonSerializer.Serialize(status));
    }

    public static void LeaveSession()
    {
        if (!OperatingSystem.IsWindows())
        {
            _ = NewSession();
        }
    }

    [DllImport("libc", EntryPoint = "setsid")]
    private static extern int NewSession();
}
