using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using IcePipeline.Client.Settings;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Storage;

namespace IcePipeline.Client.Commands;

/// <summary>What all commands share: help, <c>--json</c>, and how a failure is told and becomes an exit code.</summary>
internal static class CommandLine
{
    public static Option<bool> JsonOption { get; } = new("--json")
    {
        Description = "Print one JSON document on standard output.",
        Recursive = true,
    };

    public static Command Root(IEnumerable<Command> commands)
    {
        var help = new HelpOption();
        help.Action = new HelpWithExample((HelpAction)help.Action!);
        var root = new Verb("icepipe", "Traces snow layers in airborne radar echograms.", "icepipe demo") { help, new VersionOption(), JsonOption, AmbientSettings.FileOption };
        foreach (var command in commands)
        {
            root.Add(command);
        }

        return root;
    }

    public static async Task<int> RunAsync(IEnumerable<Command> commands, string[] args, TextWriter output, TextWriter error, Func<string, string?>? environment = null)
    {
        try
        {
            var parsed = Parse(Root(commands), args.Length > 0 ? args : ["--help"], environment ?? Options.Variable);
            return await parsed.InvokeAsync(new InvocationConfiguration
            {
                Output = output,
                Error = error,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = (parsed.CommandResult.Command as Verb)?.TimeToStop,
            });
        }
        catch (UnusableInputException fault)
        {
            return Fail(fault.Message, ExitCode.Unusable);
        }
        catch (OperationCanceledException)
        {
            return Fail("Stopped before finishing.", ExitCode.Failed);
        }
        catch (CommandFailedException fault)
        {
            return Fail(fault.Message, ExitCode.Failed);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException || PassingFaults.Includes(fault))
        {
            return Fail(PrintableText.Line(fault.Message), ExitCode.Failed);
        }
        catch (Exception fault)
        {
            await error.WriteLineAsync(PrintableText.Lines(Secrets.Hide(fault.ToString()).Split(Environment.NewLine)));
            return Fail($"A fault in the program, shown above: {PrintableText.Line(fault.Message)}", ExitCode.Failed);
        }

        int Fail(string message, int exitCode)
        {
            message = Secrets.Hide(message);
            error.WriteLine($"icepipe: {message}");
            if (args.Contains(JsonOption.Name))
            {
                output.Write(Json.Text(new { Error = message, ExitCode = exitCode }));
            }

            return exitCode;
        }
    }

    private static ParseResult Parse(Command root, string[] args, Func<string, string?> environment)
    {
        // A file's name may begin with @.
        var configuration = new ParserConfiguration { ResponseFileTokenReplacer = null };
        var typed = root.Parse(args, configuration);
        var settings = typed.Action is HelpWithExample ? [] : AmbientSettings.For(typed, environment);
        var parsed = settings.Count > 0 ? root.Parse(AmbientSettings.Apply(args, settings), configuration) : typed;
        if (parsed.Action is not ParseErrorAction)
        {
            return parsed;
        }

        // With no command, "required command" says less than the word that was not one.
        var faults = parsed.UnmatchedTokens.Count > 0 && parsed.CommandResult.Command == root
            ? [$"'{parsed.UnmatchedTokens[0]}' is not a command."]
            : parsed.Errors.Select(fault => settings.Find(setting => setting.Flag == (fault.SymbolResult as OptionResult)?.Option) is { } source ? $"{source.Source}: {fault.Message}" : fault.Message);
        throw new UnusableInputException([.. faults, $"See '{FullName(parsed.CommandResult.Command)} --help'."]);
    }

    private static string FullName(Command command) =>
        command.Parents.FirstOrDefault() is Command parent ? $"{FullName(parent)} {command.Name}" : command.Name;

    private sealed class HelpWithExample(HelpAction standard) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            standard.Invoke(parseResult);
            if (parseResult.CommandResult.Command is Verb verb)
            {
                parseResult.InvocationConfiguration.Output.WriteLine($"Example:\n  {verb.Example.ReplaceLineEndings("\n  ")}");
            }

            return ExitCode.Done;
        }
    }
}
