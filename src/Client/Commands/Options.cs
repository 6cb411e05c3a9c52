using System.CommandLine;
using System.Text.Json;

namespace IcePipeline.Client.Commands;

/// <summary>The usual kinds of option.</summary>
internal static class Options
{
    public static Option<T> WithDefault<T>(string name, T value, string description) => new(name) { Description = description, DefaultValueFactory = _ => value };

    /// <summary>An environment variable; null if it is unset or empty.</summary>
    public static string? Variable(string name) => Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;

    public static string Spelling<T>(T choice)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(choice.ToString());

    /// <summary>One of an enum's names, shown as <c>skip-wave-net</c> and taken with or without its hyphens; null when not given.</summary>
    public static Option<T?> Choice<T>(string name, string description)
        where T : struct, Enum
    {
        var choices = string.Join('|', Enum.GetValues<T>().Select(Spelling));
        return new Option<T?>(name)
        {
            Description = description,
            HelpName = choices,
            CustomParser = argument =>
            {
                var word = argument.Tokens[0].Value;
                if (Array.Find(Enum.GetNames<T>(), known => known.Equals(string.Concat(word.Where(char.IsLetterOrDigit)), StringComparison.OrdinalIgnoreCase)) is { } match)
                {
                    return Enum.Parse<T>(match);
                }

                argument.AddError($"{name} is one of {choices}, not '{word}'.");
                return null;
            },
        };
    }
}
