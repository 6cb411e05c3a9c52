using System.CommandLine;
using IcePipeline.Client.Commands;

namespace IcePipeline.Silo;

/// <summary>The program's commands, in the order of its help. Each is one file that makes a <see cref="Verb"/>.</summary>
internal static class CommandList
{
    public static IEnumerable<Command> Create() =>
    [
        SimulateCommand.Create(),
        TrainCommand.Create(),
        InspectCommand.Create(),
    ];
}
