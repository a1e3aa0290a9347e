using System.Reflection;
using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Configuration;
using Hyperion;
using Islands.Runtime.Messages;

namespace Islands.Runtime.Cluster;

/// <summary>Hyperion, behind a list of the only types that it may make.</summary>
internal static class Wire
{
    /// <summary>Raise it with any change to a message, or to what an epoch computes within one release.</summary>
    public const int Protocol = 1;

    private static readonly Serializer Hyperion = new(SerializerOptions.Default.WithTypeFilter(new AllowList(
        Reachable(typeof(IMessage).Assembly.GetTypes().Where(type => type.IsClass && type.IsAssignableTo(typeof(IMessage)))))));

    private static Config Bindings => ConfigurationFactory.ParseString($$"""
        akka.actor {
          serializers {
            hyperion = "Akka.Serialization.HyperionSerializer, Akka.Serialization.Hyperion"
            json = "{{NameOf(typeof(RefusingSerializer))}}"
          }
          serialization-bindings { "{{NameOf(typeof(IMessage))}}" = hyperion }
          serialization-settings.hyperion {
            disallow-unsafe-type = true
            preserve-object-references = false
            version-tolerance = false
          }
        }
        """).WithFallback(Akka.Serialization.HyperionSerializer.DefaultConfiguration());

    /// <summary>Lets Akka's remoting carry frames and nothing else of ours, and closes the JSON serializer that would bypass that.</summary>
    public static ActorSystemSetup SetupWith(Config settings) => ActorSystemSetup.Create(
        BootstrapSetup.Create().WithConfig(Bindings.WithFallback(settings)),
        Akka.Serialization.Hyperion.HyperionSerializerSetup.Empty.WithTypeFilter(new AllowList(Reachable([typeof(Frame)]))));

    public static byte[] Pack(IMessage message)
    {
        using var stream = new MemoryStream();
        Hyperion.Serialize(message, stream);
        return stream.ToArray();
    }

    public static IMessage Unpack(byte[] bytes) => Hyperion.Deserialize<IMessage>(new MemoryStream(bytes));

    private static string NameOf(Type type) => $"{type.FullName}, {type.Assembly.GetName().Name}";

    private static HashSet<Type> Reachable(IEnumerable<Type> roots)
    {
        var found = new HashSet<Type>();
        var open = new Stack<Type>(roots);
        while (open.TryPop(out var type))
        {
            if (type.IsInterface || !found.Add(type) || type.IsPrimitive || type.IsEnum || type == typeof(string))
            {
                continue;
            }

            var fields = type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic);
            foreach (var part in type.IsArray ? [type.GetElementType()!] : fields.Select(field => field.FieldType))
            {
                open.Push(part);
            }
        }

        return found;
    }

    /// <summary>Hyperion asks by a type's full name when it writes, and by a short one of its own when it reads.</summary>
    private sealed class AllowList(HashSet<Type> types) : ITypeFilter
    {
        private readonly HashSet<string> _names =
        [
            .. types.Select(type => type.AssemblyQualifiedName!),
            .. types.Aggregate(TypeFilterBuilder.Create(), (filter, type) => filter.Include(type)).Build().FilteredTypes,
        ];

        public bool IsAllowed(string typeName) => _names.Contains(typeName);
    }
}

/// <summary>Stands in for Akka's JSON serializer, which would make any type that a peer names.</summary>
internal sealed class RefusingSerializer(ExtendedActorSystem system, Config? settings) : Akka.Serialization.Serializer(system)
{
    public RefusingSerializer(ExtendedActorSystem system)
        : this(system, null)
    {
    }

    public Config? Settings => settings;

    public override int Identifier => 1;

    public override bool IncludeManifest => false;

    public override byte[] ToBinary(object obj) => throw new InvalidOperationException($"{obj.GetType()} may not cross the wire.");

    public override object FromBinary(byte[] bytes, Type type) => throw new InvalidOperationException("JSON messages are refused.");
}
