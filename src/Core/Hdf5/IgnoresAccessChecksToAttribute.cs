namespace System.Runtime.CompilerServices;

/// <summary>Lets an emitted assembly use another's internals. The runtime knows it by name, and no library declares it.</summary>
[AttributeUsage(AttributeTargets.Assembly, AllowMultiple = true)]
internal sealed class IgnoresAccessChecksToAttribute(string assemblyName) : Attribute
{
    public string AssemblyName => assemblyName;
}
