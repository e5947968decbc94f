package org.apache.activemq.artemis.standin;

import jakarta.jms.Session;

/** Stands for a session of a later Artemis, which has no {@code getCoreSession}. */
interface ChangedSession extends Session {}
