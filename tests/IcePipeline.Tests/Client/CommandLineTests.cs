using System.CommandLine;
using IcePipeline.Client.Commands;
using IcePipeline.Silo;
using Microsoft.Extensions.Time.Testing;

namespace IcePipeline.Tests.Client;

public sealed class CommandLineTests
{
    [Fact]
    public async Task Every_command_has_help_with_json_and_an_example()
    {
        foreach (var name in CommandList.Create().Where(command => !command.Hidden).Select(command => command.Name))
        {
            var help = await Icepipe.RunAsync(name, "--help");

            Assert.Equal(0, help.ExitCode);
            Assert.Contains("--json", help.Output);
            Assert.Contains($"Example:\n  icepipe {name}", help.Output);
        }
    }

    [Fact]
    public void Every_example_parses()
    {
        var root = new Command("icepipe") { CommandLine.JsonOption };
        CommandList.Create().ToList().ForEach(root.Add);

        Assert.All(root.Subcommands.Cast<Verb>().SelectMany(verb => verb.Example.Split('\n')), example => Assert.Empty(root.Parse(example).Errors));
    }

    [Theory]
    [InlineData("nonesuch", "'nonesuch' is not a command")]
    [InlineData("run in", "--out")]
    [InlineData("run in --out out --threshold high", "high")]
    [InlineData("run in --out out --nonesuch", "--nonesuch")]
    [InlineData("run no-such-input --out out --store no-store", "no such file or folder")]
    [InlineData("status nonesuch --store no-store", "There is no campaign 'nonesuch'")]
    [InlineData("cancel ../../x --store no-store", "There is no campaign")]
    public async Task A_mistake_exits_2_with_its_cause_and_no_stack_trace(string line, string cause)
    {
        var outcome = await Icepipe.RunAsync([.. line.Split(' '), "--json"]);

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(cause, outcome.Error);
        Assert.Contains(cause, outcome.Json.GetProperty("error").GetString());
        Assert.DoesNotContain("   at ", outcome.Error);
    }

    [Fact]
    public void Piped_progress_is_plain_lines_now_and_then_with_the_time_left()
    {
        var time = new FakeTimeProvider();
        using var text = new StringWriter { NewLine = "\n" };
        using var bar = new ProgressBar(text, redraws: false, time);
        for (var second = 0; second <= 10; second++)
        {
            bar.Report("Tracing", 2 * second, 100);
            time.Advance(TimeSpan.FromSeconds(1));
        }

        Assert.Equal("Tracing  0/100\nTracing  20/100  40 s left\n", text.ToString());
    }
}
