package org.apache.spark.resource;

import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A kind of resource, such as GPUs, and the addresses of its instances. */
public class ResourceInformation implements Serializable {
    private static final long serialVersionUID = 1L;

    private final String name;
    private final String[] addresses;

    public ResourceInformation(String name, String[] addresses) {
        this.name = name;
        this.addresses = addresses.clone();
    }

    public String name() {
        return name;
    }

    public String[] addresses() {
        return addresses.clone();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ResourceInformation resource
                && name.equals(resource.name)
                && Arrays.equals(addresses, resource.addresses);
    }

    @Override
    public int hashCode() {
        return 31 * name.hashCode() + Arrays.hashCode(addresses);
    }

    @Override
    public String toString() {
        return "[name: " + name + ", addresses: " + String.join(",", addresses) + "]";
    }
}
