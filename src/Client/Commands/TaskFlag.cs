using System.CommandLine;
using IcePipeline.Methods;

namespace IcePipeline.Client.Commands;

internal static class TaskFlag
{
    public static Option<string?> Option { get; } = new("--task")
    {
        Description = $"{string.Join("; ", MethodList.All.Select(method => $"'{method.Name}' is {method.Purpose}"))}. [default: {MethodList.Default.Name}]",
        HelpName = string.Join('|', MethodList.All.Select(method => method.Name)),
    };

    public static Method Read(Invocation call) => MethodList.Named(call.Get(Option));
}
