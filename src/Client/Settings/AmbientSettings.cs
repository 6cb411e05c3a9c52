using System.CommandLine;
using System.CommandLine.Help;
using System.Text.RegularExpressions;
using IcePipeline.Common;

namespace IcePipeline.Client.Settings;

/// <summary>One flag that the command line left out, and where its values came from.</summary>
internal sealed record AmbientSetting(Option Flag, string[] Values, string Source);

/// <summary>What the environment, and after it a settings file, say of the flags that a command was not given.</summary>
internal static partial class AmbientSettings
{
    private const string Prefix = "ICEPIPE_";

    // A command takes one of these, so the nearer source of either hides both.
    private static readonly string[] Destinations = ["--store", "--cluster"];

    public static Option<string?> FileOption { get; } = new("--settings")
    {
        Description = "A JSON file of values for flags that are left out. [default: $ICEPIPE_SETTINGS]",
        HelpName = "FILE",
        Recursive = true,
    };

    /// <summary>A switch changes what a command does, and so is never a setting.</summary>
    public static IEnumerable<Option> FlagsWithin(Command command) => Flags(command).Concat(command.Subcommands.SelectMany(FlagsWithin));

    /// <summary>The one that its help names, or else ICEPIPE_TRANSECT_KM for --transect-km.</summary>
    public static string VariableOf(Option flag) =>
        NamedVariable().Match(flag.Description ?? "") is { Success: true } named ? named.Groups[1].Value : Prefix + flag.Name[2..].Replace('-', '_').ToUpperInvariant();

    /// <exception cref="UnusableInputException">The settings file has faults.</exception>
    public static List<AmbientSetting> For(ParseResult parsed, Func<string, string?> environment)
    {
        var command = parsed.CommandResult.Command;
        var path = parsed.GetResult(FileOption) is { Tokens: [var given] } ? given.Value : environment(VariableOf(FileOption));
        var file = path is null ? null : SettingsFile.Read(path, parsed.RootCommandResult.Command);
        bool IsTyped(Option flag) => parsed.GetResult(flag) is { Implicit: false };
        var destined = Flags(command).Any(flag => Destinations.Contains(flag.Name) && (IsTyped(flag) || environment(VariableOf(flag)) is not null));

        var settings = new List<AmbientSetting>();
        foreach (var flag in Flags(command).Where(flag => !IsTyped(flag)))
        {
            if (environment(VariableOf(flag)) is { } value)
            {
                // A flag whose help names its variable reads that itself.
                settings.AddRange(NamedVariable().IsMatch(flag.Description ?? "") ? [] : [new AmbientSetting(flag, [value], $"${VariableOf(flag)}")]);
            }
            else if (file?.Find(command, flag) is { } values && !(destined && Destinations.Contains(flag.Name)))
            {
                settings.Add(new AmbientSetting(flag, values, path!));
            }
        }

        return settings;
    }

    /// <summary>The command line with the settings put in, before any "--".</summary>
    public static string[] Apply(string[] args, IEnumerable<AmbientSetting> settings)
    {
        var end = Array.IndexOf(args, "--") is >= 0 and var mark ? mark : args.Length;
        return [.. args[..end], .. settings.SelectMany(setting => setting.Values.Select(value => $"{setting.Flag.Name}={value}")), .. args[end..]];
    }

    private static IEnumerable<Option> Flags(Command command) =>
        command.Options.Where(flag => flag is not (HelpOption or VersionOption or Option<bool>) && !flag.Hidden && flag != FileOption);

    [GeneratedRegex(@"\$(ICEPIPE_[A-Z_]+)")]
    private static partial Regex NamedVariable();
}
