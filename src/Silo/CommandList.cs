using System.CommandLine;

namespace IcePipeline.Silo;

/// <summary>The program's commands, in the order of its help. Each is one file that makes a <see cref="Client.Commands.Verb"/>.</summary>
internal static class CommandList
{
    public static IEnumerable<Command> Create() =>
    [
    ];
}
