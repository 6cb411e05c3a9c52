using System.Reflection;

namespace IcePipeline.Campaigns.Plans;

internal static class ProgramVersion
{
    /// <summary>The release, and after a plus sign the commit.</summary>
    public static string Text { get; } = typeof(ProgramVersion).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    /// <summary>Changes with any change to the code that writes results, committed or not.</summary>
    public static Guid Build => typeof(ProgramVersion).Module.ModuleVersionId;
}
