using System.CommandLine;
using IcePipeline.Tasks;

namespace IcePipeline.Client.Commands;

internal static class TaskFlag
{
    public static Option<string?> Option { get; } = new("--task")
    {
        Description = $"{string.Join("; ", TaskList.All.Select(task => $"'{task.Name}' is {task.Purpose}"))}. [default: {TaskList.Default.Name}]",
        HelpName = string.Join('|', TaskList.All.Select(task => task.Name)),
    };

    public static TracingTask Read(Invocation call) => TaskList.Named(call.Get(Option));
}
